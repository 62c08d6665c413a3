using Ssvh.Core.VertexHunting;
using static Ssvh.Core.Networks.CandidateFits;

namespace Ssvh.Core.Networks;

/// <summary>
/// Chooses on held-out labels among Algorithm 2 with each built-in embedding, a degree-corrected block model, and label spreading.
/// A few labels are a noisy judge, so a favourite stands unless another method is clearly better. Without labels, it runs
/// Algorithm 2 with regularised eigenvectors and sketched vertex search.
/// </summary>
public sealed record AutoMembership : IMembershipEstimator
{
    private const double ClearLead = 1.5, CloseAgreement = 0.9, GoodSkill = 0.25;

    /// <inheritdoc/>
    public NetworkFit Fit(NetworkInput input, CancellationToken cancellation = default)
    {
        if (input.N == 0)
        {
            NetworkFit unsupervised = new Algorithm2 { Hunter = new SketchedVertexSearch(), Trim = 0.03 }.Fit(input, cancellation);
            return Explain(unsupervised, "there are no labels, so the vertices were hunted without them");
        }

        bool hard = LabelChecks.OneHot(input.Pi), large = input.Network.EdgeCount >= ModularityEigenvectors.LargeEdges;
        var fits = new CandidateFits(input, cancellation);
        var contest = new Contest(input, fits, hard);
        if (!contest.HasFolds)
        {
            return Explain(fits.Fit(BlocksFromDiffusion, brief: false), "no class has a label to spare, so no methods were compared")
                .Warn(["with one label a class, the accuracy cannot be estimated"]);
        }

        // On a large network, eigenvectors that converge and predict the labels spare the many passes that diffusion takes.
        bool brief = large && contest.Enter(Spectral, brief: true) && contest.Skill(Spectral) >= GoodSkill;
        string[] methods = (hard, brief) switch
        {
            (true, true) => [BlocksFromSpectral, Spectral],
            (false, true) => [Spectral],
            (true, false) => [BlocksFromDiffusion, BlocksFromSpectral, Spectral, Diffused, Spreading],
            (false, false) => [Spectral, Diffused, BlocksFromDiffusion, Spreading],
        };
        foreach (string candidate in large ? methods : [.. methods, Eigenvectors, Communities])
        {
            contest.Enter(candidate, brief);
        }

        (string method, string reason) = Choose(contest, methods, hard);
        NetworkFit fit = fits.Fit(method, brief);

        // Hard labels cannot reward mixed memberships, which are the aim; take them when they cost little.
        if (fit.VertexFit is null && contest.Trials(Spectral) is { } mixed && contest.Trials(method)!.LeadOver(mixed, hard) <= ClearLead
            && fits.Fit(Spectral, brief) is var spectral && Agreement(spectral, fit) >= CloseAgreement)
        {
            (fit, reason) = (spectral, $"it was not clearly worse on held-out labels than {method}, mostly agrees with it, and gives mixed memberships");
        }

        fit = Explain(fit, string.Join("; ", [reason, .. contest.Failures])) with { Candidates = contest.Scores };
        return contest.Skill(fit.Method) > 0 ? fit : fit.Warn(["held-out labels were predicted no better than by the average label; the classes may not follow the edges"]);
    }

    private static (string Method, string Reason) Choose(Contest contest, string[] preferred, bool hard)
    {
        HeldOutTrials favourite = preferred.Select(contest.Trials).First(trials => trials is not null)!;
        HeldOutTrials? better = contest.Finishers.Where(trials => trials.LeadOver(favourite, hard) > ClearLead).MinBy(trials => trials.Loss(hard));
        string labels = $"{favourite.Score.Labels} held-out {(hard ? "hard" : "soft")} labels";
        return better is not null ? (better.Method, $"it clearly beat {favourite.Method} on {labels}")
            : contest.Scores.Count > 1 ? (favourite.Method, $"no other method was clearly better on {labels}")
            : (favourite.Method, $"the network is large, and it predicted {labels} well, so no other method was tried");
    }

    private static double Agreement(NetworkFit a, NetworkFit b) => a.Pi.RowArgMax().Zip(b.Pi.RowArgMax()).Count(pair => pair.First == pair.Second) / (double)a.Pi.Rows;

    private static NetworkFit Explain(NetworkFit fit, string reason) => fit with { Reason = fit.Reason is null ? reason : $"{reason}; {fit.Reason}" };
}
