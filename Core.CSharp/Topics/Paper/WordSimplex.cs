using Ssvh.Core.VertexHunting;

namespace Ssvh.Core.Topics;

/// <summary>Step 2 of Algorithm 3, for any mix of seeded and unseeded topics.</summary>
internal sealed record WordSimplex(Dense V, VertexFit? Hunt)
{
    /// <summary>b̂. Equal entries leave the scale of each topic to its column sum.</summary>
    public double[] B { get; private init; } = Vectors.Filled(V.Rows, 1);

    public string Source { get; private init; } = "the topics summing to 1";

    /// <summary>Whether the vertices are in the order of the problem's topics.</summary>
    public bool Named { get; private init; }

    public bool Converged { get; private init; } = Hunt?.Converged != false;

    public IReadOnlyList<string> Warnings { get; private init; } = WithoutIntervals(Hunt?.Warnings ?? []);

    public static WordSimplex Find(Algorithm3 options, TopicProblem problem, ProjectedWords words, CancellationToken cancellation)
    {
        double[] precisions = options.WeightWords ? problem.Corpus.WordCounts.At(words.Words) : Vectors.Filled(words.Words.Length, 1);
        if (options.Supervised && problem.SeededTopics > 0)
        {
            return FromSeeds(options, problem, words, precisions, cancellation);
        }

        VertexFit? hunt = options.Hunter?.Fit(new PointCloud(words.Points, [], new Dense(0, problem.K), precisions, null), cancellation);
        return new(hunt?.V ?? UnseededVertices.Complete(new Dense(0, problem.K), words), hunt);
    }

    // A topic fit reports no intervals, so their absence is no news.
    private static string[] WithoutIntervals(IEnumerable<string> warnings) => [.. warnings.Except([VertexWarnings.NoIntervals])];

    private static WordSimplex FromSeeds(Algorithm3 options, TopicProblem problem, ProjectedWords words, double[] precisions, CancellationToken cancellation)
    {
        int[] rows = words.RowsOf(problem.Seeds);
        for (int seed = 0; seed < rows.Length; seed++)
        {
            precisions[rows[seed]] *= problem.Firmness[seed];
        }

        // With unseeded topics, only the seeds are known to lie in the seeded face, so the hunter sees nothing else.
        bool allSeeded = problem.SeededTopics == problem.K;
        PointCloud cloud = allSeeded
            ? new(words.Points, rows, problem.Pi, precisions, problem.TopicNames)
            : new(words.Points.SelectRows(rows), Vectors.Indices(rows.Length), problem.Pi, precisions.At(rows), null);
        VertexFit? hunt = problem.SeededTopics > 1 ? (options.Hunter ?? new RefinedEstimator { Intervals = false }).Fit(cloud, cancellation) : null;
        var tilt = new ColumnSumTilt(cloud.XS, cloud.Pi, precisions.At(rows));
        var simplex = new WordSimplex(UnseededVertices.Complete(hunt?.V ?? tilt.Regress([1]), words), hunt);
        if (hunt is null || hunt.B is not { } b)
        {
            return simplex with { Named = hunt is null };
        }

        if (options.Tilt == TopicTilt.Loadings || (options.Tilt == TopicTilt.Automatic && hunt.BIdentified != false && rows.Length > problem.SeededTopics))
        {
            return simplex with { Named = true, B = [.. b, .. simplex.B[b.Count..]], Source = "the loadings" };
        }

        // The column sums supply what the hunter lacked. With one-hot loadings V̂ does not depend on b at all.
        simplex = simplex with { Named = true, Warnings = [.. simplex.Warnings.Except([VertexWarnings.OneHotLabels, VertexWarnings.SilentLabels, VertexWarnings.FlatPoints])] };
        return LabelChecks.OneHot(problem.Pi) ? simplex
            : tilt.Solve(simplex.V, words.DU.ColumnSums(), cancellation) is { } vertices ? simplex with { V = vertices }
            : simplex with
            {
                Converged = false,
                Source = "the vertex hunter",
                Warnings = [.. WithoutIntervals(hunt.Warnings), "no positive b makes every topic sum to 1, so the vertex hunter's b was kept"],
            };
    }
}
