namespace Ssvh.Core.Networks;

/// <summary>One way of scoring every node's classes from some labels. <see cref="AutoMembership"/> pools several.</summary>
/// <param name="name">What fit.json and the report call it.</param>
/// <param name="defaultWeight">Its weight in the pool, beside the others', before any label is held out.</param>
internal abstract class Candidate(string name, double defaultWeight)
{
    /// <summary>Over K, the least probability that a candidate gives a class, so that none has a veto.</summary>
    public const double Floor = 0.05;

    public string Name { get; } = name;

    public double DefaultWeight { get; } = defaultWeight;

    /// <summary>A new n×K table of logits, in any unit. A row of zeros says nothing.</summary>
    public abstract FloatTable Score(CandidateScores known);
}

/// <summary>The candidates' scores from one set of labels, each computed once and put in a common unit.</summary>
internal sealed class CandidateScores(NetworkInput input, CancellationToken cancellation)
{
    // Scores that spread less than this are rounding error, and are not magnified.
    private const double LeastSpread = 1e-4;

    private readonly Dictionary<Candidate, FloatTable> kept = [];

    public NetworkInput Input => input;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Logits that sum to 0 at each node, with a root mean square of 1 over the unlabelled nodes that a label can reach.</summary>
    public FloatTable Of(Candidate candidate)
    {
        if (!kept.TryGetValue(candidate, out FloatTable? scores))
        {
            cancellation.ThrowIfCancellationRequested();
            scores = candidate.Score(this).CentreRows();
            float[] unlabelled = input.UnlabelledMask;
            double entries = input.K * Math.Max(1.0, unlabelled.AsSpan().Count(1f));
            double spread = Math.Sqrt(scores.Dot(scores, unlabelled) / entries);
            kept[candidate] = scores.Update(1 / Math.Max(spread, LeastSpread), 0, scores);
        }

        return scores;
    }
}
