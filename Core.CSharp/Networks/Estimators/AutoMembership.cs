using Ssvh.Core.VertexHunting;
using static Ssvh.Core.Networks.CandidateFits;

namespace Ssvh.Core.Networks;

/// <summary>
/// Chooses on held-out labels among Algorithm 2 with each built-in embedding, a degree-corrected block model, message passing
/// and label spreading. A few labels are a noisy judge, so a favourite stands unless another method is clearly better.
/// Without labels, it runs Algorithm 2 with regularised eigenvectors and sketched vertex search.
/// </summary>
public sealed record AutoMembership : IMembershipEstimator
{
    private const double ClearLead = 1.5, GoodSkill = 0.25;

    /// <inheritdoc/>
    public NetworkFit Fit(NetworkInput input, CancellationToken cancellation = default)
    {
        if (input.N == 0)
        {
            NetworkFit unsupervised = new Algorithm2 { Hunter = new SketchedVertexSearch(), Trim = 0.03 }.Fit(input, cancellation);
            return Explain(unsupervised, "there are no labels, so the vertices were hunted without them");
        }

        bool hard = LabelChecks.OneHot(input.Pi);
        (NetworkFit fit, double loss) = CrossValidate(input, hard, cancellation);
        if (loss > 1e-12 && DampedWeights.Of(input) is { } damped && CrossValidate(damped, hard, cancellation) is var other && other.Loss < loss)
        {
            return Explain(other.Fit.Revised(input, other.Fit.Pi), "the weights are very uneven, and their logarithms predicted held-out labels better");
        }

        return fit;
    }

    // The loss is on held-out labels, and 0 if there are none to judge by.
    private static (NetworkFit Fit, double Loss) CrossValidate(NetworkInput input, bool hard, CancellationToken cancellation)
    {
        bool large = input.Network.IsLarge;
        var fits = new CandidateFits(input, cancellation);
        var contest = new Contest(input, fits, hard);
        if (!contest.HasFolds)
        {
            return (ChooseByEdges(fits, hard).Warn(["with one label a class, the accuracy cannot be estimated"]), 0);
        }

        // On a large network, eigenvectors that converge and predict the labels spare the many passes that diffusion takes.
        bool brief = large && contest.Enter(Spectral, brief: true) && contest.Skill(Spectral) >= GoodSkill;
        string[] methods = Enter(contest, input, fits, hard, brief);
        (string method, string reason) = Choose(contest, methods, hard);
        fits = (brief ? contest.NearlyWhole : null) ?? fits;
        NetworkFit fit = fits.Fit(method, brief);

        // Hard labels reward the right largest class, which block models find best, but the aim is mixed memberships.
        if (hard && fit.VertexFit is null && contest.Trials(Spectral) is not null && MixedReadout.TryCombine(fits.Fit(Spectral), fit) is { } mixed)
        {
            (fit, reason) = (mixed, $"{reason}; {method} chose each node's largest class, and Algorithm 2, which mostly agrees, gave the shares");
        }

        fit = Explain(fit.Input == input ? fit : fit.Revised(input, fit.Pi), string.Join("; ", [reason, .. contest.Failures]));
        fit = fit with { Candidates = contest.Scores, EstimatedAccuracy = contest.Trials(method)!.Score.Accuracy };
        fit = contest.Skill(method) > 0 ? fit : fit.Warn(["held-out labels were predicted no better than by the average label; the classes may not follow the edges"]);
        return (fit, contest.Trials(method)!.Loss(hard));
    }

    // Runs the candidates, and returns those that can be the favourite, in order of preference.
    private static string[] Enter(Contest contest, NetworkInput input, CandidateFits fits, bool hard, bool brief)
    {
        string[] methods = (hard, brief) switch
        {
            (true, true) => [BlocksFromSpectral, Spectral],
            (false, true) => [Spectral],
            (true, false) => [BlocksFromDiffusion, Spectral, BlocksFromSpectral, Diffused, Spreading],
            (false, false) => [Spectral, Diffused, BlocksFromDiffusion, Spreading],
        };
        foreach (string candidate in input.Network.IsLarge ? methods : [.. methods, Eigenvectors, Communities])
        {
            if (candidate != BlocksFromSpectral || brief || !SpectralIsHopeless(contest, hard))
            {
                contest.Enter(candidate, brief);
            }
        }

        // A few labels cannot tell the block model's two starts apart, but the edges can.
        if (hard && !input.Network.IsLarge && contest.Trials(BlocksFromSpectral) is not null && BetterOnEdges(fits) == BlocksFromSpectral)
        {
            methods = [BlocksFromSpectral, .. methods];
        }

        // Message passing gets the most from a weak signal. Real classes often suit the block model better, so against that it must also score higher.
        if (LabelPrior.HasEnoughLabels(input.N, input.K) && contest.Skill(methods[0]) < GoodSkill)
        {
            contest.Enter(Messages, brief: false);
            methods = !hard || contest.Skill(Messages) > contest.Skill(methods[0]) ? [Messages, .. methods] : methods;
        }

        return methods;
    }

    // From a guess far worse than diffusion's, the block model is slow to settle and has nothing to offer.
    private static bool SpectralIsHopeless(Contest contest, bool hard) =>
        contest.Trials(Spectral) is not { } spectral
        || (contest.Skill(Spectral) < contest.Skill(BlocksFromDiffusion) / 2 && contest.Trials(BlocksFromDiffusion)?.LeadOver(spectral, hard) > ClearLead);

    private static (string Method, string Reason) Choose(Contest contest, string[] preferred, bool hard)
    {
        HeldOutTrials favourite = preferred.Select(contest.Trials).First(trials => trials is not null)!;
        HeldOutTrials? better = contest.Finishers.Where(trials => trials.LeadOver(favourite, hard) > ClearLead).MinBy(trials => trials.Loss(hard));
        string labels = $"{favourite.Score.Labels} held-out {(hard ? "hard" : "soft")} labels";
        return better is not null ? (better.Method, $"it clearly beat {favourite.Method} on {labels}")
            : contest.Scores.Count > 1 ? (favourite.Method, $"no other method was clearly better on {labels}")
            : (favourite.Method, $"the network is large, and it predicted {labels} well, so no other method was tried");
    }

    // With no label to hold out, the edges are the only judge.
    private static NetworkFit ChooseByEdges(CandidateFits fits, bool hard)
    {
        const string Reason = "no class has a label to spare";
        NetworkFit diffused = fits.Fit(BlocksFromDiffusion), spectral;
        try
        {
            spectral = fits.Fit(Spectral);
        }
        catch (InputException unsuited)
        {
            return Explain(diffused, $"{Reason}, and {Spectral} could not run ({unsuited.Cause})");
        }

        NetworkFit best = fits.Fit(BetterOnEdges(fits));
        return hard
            ? Explain(MixedReadout.TryCombine(spectral, best) ?? best, $"{Reason}, so the block model that better explains the edges chose the classes")
            : Explain(spectral, $"{Reason}, so no methods were compared");
    }

    private static string BetterOnEdges(CandidateFits fits) =>
        new[] { BlocksFromDiffusion, BlocksFromSpectral }.MaxBy(method => BlockModel.LogLikelihood(fits.Fit(method)))!;

    private static NetworkFit Explain(NetworkFit fit, string reason) => fit with { Reason = fit.Reason is null ? reason : $"{reason}; {fit.Reason}" };
}
