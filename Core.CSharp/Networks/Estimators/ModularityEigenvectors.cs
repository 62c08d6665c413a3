namespace Ssvh.Core.Networks;

/// <summary>
/// U = [1, SΞ] and η = e₁, where Ξ holds K − 1 leading eigenvectors of S(A − dd′/Σd)S and S = diag(d + mean d)^(−1/2).
/// Adding the mean degree keeps eigenvectors from settling on hubs and dangling trees. The normaliser is the degree, which never vanishes.
/// </summary>
internal sealed class ModularityEigenvectors() : Embedding("regularized-eigenvectors")
{
    internal override NodeEmbedding Embed(NetworkInput input, CancellationToken cancellation)
    {
        Network network = input.Network;
        int n = network.NodeCount;
        double[] degrees = Vectors.Build(n, i => input.Informed[i] ? network.Degrees[i] : 0);
        double volume = Blas.Sum(degrees), mean = volume / degrees.Count(degree => degree > 0);
        double[] scale = degrees.Map(degree => degree > 0 ? 1 / Math.Sqrt(degree + mean) : 0);
        double[] trivial = Vectors.Build(n, i => scale[i] * degrees[i] / Math.Sqrt(volume));

        // Two digits are already far below a network's own noise. More cost passes over the edges, which only small networks can spare.
        double tolerance = Math.Clamp(Math.Pow(network.EdgeCount / 1e7, 2), 1e-8, 1e-2);
        Dense Product(Dense block)
        {
            double[] along = block.TransposeTimes(trivial);
            network.SumNeighbours(block, block, scale, rough: tolerance > 1e-5);
            for (int j = 0; j < block.Columns; j++)
            {
                Blas.Add(-along[j], trivial, block.Column(j));
            }

            return block;
        }

        int mostProducts = (int)Math.Min(1000, 10 / Math.Sqrt(tolerance));
        BlockLanczos.Result spectrum = BlockLanczos.Solve(
            Product, n, input.K - 1, BlockLanczos.Order.LargestMagnitude, tolerance, mostProducts, cancellation);

        Dense u = SparseMemory.Uninitialised(n, input.K);
        scale.Map(entry => entry > 0 ? 1 : 0).CopyTo(u.Column(0));
        for (int k = 1; k < input.K; k++)
        {
            Blas.Multiply(spectrum.Vectors.Column(k - 1), scale, u.Column(k));
            Blas.Scale(u.Column(k), Math.Sqrt(volume));
        }

        return new(Name, input, u, Vectors.Build(input.K, k => k == 0 ? 1 : 0), spectrum);
    }
}
