namespace Ssvh.Core.VertexHunting;

/// <summary>The compositions that a label allows, as cuts c′π ≥ 0 of the simplex.</summary>
internal sealed class LabelRegion
{
    // Every limit is eased by this much, as if rounded, so that a label with one share known still has an inside.
    private const double Rounding = 0.005;

    // A normal this wide is flat over the simplex.
    private const double FlatVariance = 10;

    public LabelRegion(PartialLabel label)
    {
        int k = label.K;
        Label = label;
        AllowsPure = [.. Enumerable.Range(0, k).Select(pure => label.Allows(Vectors.Build(k, j => j == pure ? 1 : 0)))];
        if (label.IsExact)
        {
            Cuts = new Dense(k, 0);
            Centre = label.Lower;
            return;
        }

        double[][] cuts = [.. OrderCuts(label), .. RangeCuts(label)];
        Cuts = Dense.Build(k, cuts.Length, (j, c) => cuts[c][j]);
        var posterior = new WeightPosterior([.. Enumerable.Repeat(TruncatedPower.Normal, k)]);
        double[] middle = Vectors.Filled(k, 1.0 / k);
        Dense flat = Dense.Identity(k).Centred().Map(entry => FlatVariance * entry);
        double whole = posterior.Solve(middle, flat, new Dense(k, 0));
        LogVolume = posterior.Solve(middle, flat, Cuts) - whole;
        Centre = posterior.Mean;
        Spread = posterior.Covariance.Diagonal().Average();
    }

    public PartialLabel Label { get; }

    /// <summary>A cut a column. None follows from the others, since expectation propagation would count it twice.</summary>
    public Dense Cuts { get; }

    /// <summary>Whether the point may be all of one class, for each class.</summary>
    public bool[] AllowsPure { get; }

    /// <summary>The mean of the compositions allowed.</summary>
    public double[] Centre { get; }

    /// <summary>The variance of a share over the compositions allowed, averaged over the classes.</summary>
    public double Spread { get; }

    /// <summary>The logarithm of the region's share of the simplex; 0 for an exact label, whose likelihood is conditional on it.</summary>
    public double LogVolume { get; }

    /// <summary>Each label's <see cref="Centre"/>, as a row.</summary>
    public static Dense Centres(IReadOnlyList<PartialLabel> labels) =>
        new Dense(labels[0].K, labels.Count, [.. labels.SelectMany(label => new LabelRegion(label).Centre)]).Transpose();

    private static IEnumerable<double[]> OrderCuts(PartialLabel label)
    {
        HashSet<SharePair> pairs = [.. label.Pairs];
        foreach (SharePair pair in label.Pairs)
        {
            if (!Enumerable.Range(0, label.K).Any(middle => pairs.Contains(new(pair.Larger, middle)) && pairs.Contains(new(middle, pair.Smaller))))
            {
                var cut = new double[label.K];
                cut[pair.Larger] = 1;
                cut[pair.Smaller] = -1;
                yield return cut;
            }
        }
    }

    private static IEnumerable<double[]> RangeCuts(PartialLabel label)
    {
        const double Slack = 1e-9;
        double[] lower = [.. label.Lower];
        double[] upper = [.. label.Upper];

        // The widest ranges go first: they are the ones that the narrow ones imply.
        foreach (int j in Vectors.Build(label.K, j => upper[j] - lower[j]).Descending())
        {
            if (1 - (lower.Sum() - lower[j]) <= upper[j] + Slack)
            {
                upper[j] = 1;
            }

            if (1 - (upper.Sum() - upper[j]) >= lower[j] - Slack)
            {
                lower[j] = 0;
            }

            if (lower[j] > Rounding)
            {
                yield return Vectors.Build(label.K, i => (i == j ? 1 : 0) - (lower[j] - Rounding));
            }

            if (upper[j] < 1 - Rounding)
            {
                yield return Vectors.Build(label.K, i => upper[j] + Rounding - (i == j ? 1 : 0));
            }
        }
    }
}
