namespace Ssvh.Core.Networks;

/// <summary>U marks the k-means clusters of the regularised spectral embedding's directions, and η = 1.</summary>
internal sealed class DetectedCommunities() : Embedding("communities")
{
    internal override NodeEmbedding Embed(NetworkInput input, CancellationToken cancellation)
    {
        NodeEmbedding spectral = RegularizedEigenvectors.Embed(input, cancellation);
        int[] nodes = Vectors.Where(spectral.NodeCount, spectral.HasPoint);
        InputException.ThrowUnless(nodes.Length >= input.K, $"only {nodes.Length} nodes can be clustered; K = {input.K} communities need at least {input.K}");

        // On the unit sphere, the noisy points of low-degree nodes cannot claim clusters of their own.
        Dense points = spectral.PointsOf(nodes);
        points = points.ScaleRows(points.RowSquares().Map(square => 1 / Math.Sqrt(square)));
        var clusters = KMeans.Fit(points, input.K, 5, new RandomSource(0xC0117), cancellation);
        var u = new Dense(spectral.NodeCount, input.K);
        for (int i = 0; i < nodes.Length; i++)
        {
            u[nodes[i], clusters.Cluster[i]] = 1;
        }

        return new(Name, input, u, Vectors.Filled(input.K, 1))
        {
            Converged = spectral.Converged && clusters.Converged,
            Warnings = clusters.Converged ? spectral.Warnings : [.. spectral.Warnings, "k-means reached its limit of steps before it converged"],
        };
    }
}
