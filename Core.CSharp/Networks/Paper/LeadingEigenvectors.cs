namespace Ssvh.Core.Networks;

/// <summary>U holds the leading eigenvectors of A, and η = e₁.</summary>
internal sealed class LeadingEigenvectors() : Embedding("eigenvectors")
{
    /// <summary>The eigenpairs of the largest component, where alone the first eigenvector is positive.</summary>
    public static BlockLanczos.Result Solve(NetworkInput input, CancellationToken cancellation)
    {
        Network network = input.Network;
        double[] inside = Array.ConvertAll(network.LargestComponent(input.Informed), member => member ? 1.0 : 0);
        Dense Product(Dense block) => SparseProduct.Into(block, network.A, block, inside, inside);
        BlockLanczos.Result spectrum = BlockLanczos.Solve(
            Product, network.NodeCount, input.K, BlockLanczos.Order.LargestMagnitude, 1e-9, 1000, cancellation);
        Dense vectors = spectrum.Vectors.ScaleRows(inside);

        // Signs follow the skew, so that they do not depend on the order of the nodes.
        double[] signs = Vectors.Build(input.K, k => vectors.Column(k).ToArray().Sum(entry => entry * entry * entry) < 0 ? -1 : 1);
        return spectrum with { Vectors = vectors.ScaleColumns(signs) };
    }

    internal override NodeEmbedding Embed(NetworkInput input, CancellationToken cancellation)
    {
        BlockLanczos.Result spectrum = Solve(input, cancellation);
        return new(Name, input, spectrum.Vectors, Vectors.Build(input.K, k => k == 0 ? 1 : 0), spectrum);
    }
}
