namespace Ssvh.Core.VertexHunting;

/// <summary>
/// Sketched vertex search (Jin, Ke and Luo 2023): cluster the points by k-means, then take the K centres whose simplex
/// is nearest to the farthest of the others. It needs a cluster of points at every vertex.
/// </summary>
public sealed record SketchedVertexSearch : IVertexHunter
{
    private const double ComfortableSubsets = 1e5;
    private const double MostSubsets = 1e9;

    /// <summary>L, the number of centres; by default 10K, or as many as keep the search to 100,000 subsets.</summary>
    public int? Centres { get; init; }

    /// <summary>False replaces the exhaustive search by successive projection on the centres, which allows any L.</summary>
    public bool Exhaustive { get; init; } = true;

    /// <summary>The number of k-means starts.</summary>
    public int Restarts { get; init; } = 5;

    /// <inheritdoc/>
    public VertexFit Fit(PointCloud cloud, CancellationToken cancellation = default)
    {
        int k = cloud.K;
        int n = cloud.X.Rows;
        int count = Centres ?? DefaultCentres(k, n);
        InputException.ThrowUnless(count >= k && count <= n, $"received {count} centres; K = {k} and {n} points allow from {k} to {n}");
        InputException.ThrowUnless(Restarts > 0, $"received {Restarts} restarts; at least 1 is needed");
        InputException.ThrowUnless(
            !Exhaustive || Subsets(count, k) <= MostSubsets,
            $"K = {k} of {count} centres makes {Wording.Number(Subsets(count, k))} subsets; use about {DefaultCentres(k, n)} centres, or svs-sp");

        var sketch = KMeans.Fit(cloud.X, count, Restarts, new RandomSource(0x575), cancellation);
        int[] chosen = Exhaustive ? SubsetSearch.Best(sketch.Centres, k, cancellation) : SuccessiveProjection.Choose(sketch.Centres, k);
        return new VertexFit(Exhaustive ? "svs" : "svs-sp", sketch.Centres.SelectRows(chosen)).After(sketch.Steps, sketch.Converged);
    }

    private static double Subsets(int count, int k) => Math.Exp(MathNet.Numerics.SpecialFunctions.BinomialLn(count, k));

    private int DefaultCentres(int k, int points)
    {
        int count = Math.Min(10 * k, points);
        while (Exhaustive && count > k + 1 && Subsets(count, k) > ComfortableSubsets)
        {
            count--;
        }

        return count;
    }
}
