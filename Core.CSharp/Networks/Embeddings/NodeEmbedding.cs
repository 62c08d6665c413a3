namespace Ssvh.Core.Networks;

/// <summary>Step 1 of Algorithm 2: the nodes projected by U and normalised by η.</summary>
internal sealed class NodeEmbedding
{
    private readonly Dense inverseForm;
    private readonly bool[] reached;

    public NodeEmbedding(string name, NetworkInput input, Dense u, double[] eta, BlockLanczos.Result? spectrum = null)
    {
        Network network = input.Network;
        (Name, Eigenvalues, Converged) = (name, spectrum?.Values, spectrum?.Converged ?? true);
        Warnings = Converged ? [] : [$"the eigenvectors had not converged after {spectrum!.Products} passes over the edges; the network may not have K = {input.K} clear communities"];
        Projected = network.A.Times(u);
        Heights = Projected.Times(eta);

        // What is this small beside a typical edge's contribution is rounding error.
        double[] lengths = Projected.RowSquares().Map(Math.Sqrt);
        double floor = 1e-9 * Blas.Sum(lengths) / network.Volume, etaLength = Blas.Norm(eta);
        reached = new bool[u.Rows];
        for (int i = 0; i < u.Rows; i++)
        {
            reached[i] = input.Informed[i] && lengths[i] > floor * network.Degrees[i];
            Heights[i] = reached[i] && Heights[i] > 1e-9 * etaLength * lengths[i] ? Heights[i] : 0;
        }

        Points = Projected.ScaleRows(Heights.Map(height => height > 0 ? 1 / height : 0));
        double typical = Heights.Max();
        Precisions = Vectors.Build(u.Rows, i => HasPoint(i) ? Math.Pow(Heights[i] / typical, 2) / network.SquaredDegrees[i] : 0);
        inverseForm = new ThinQr(u.TransposeTimes(Projected)).Solve(Dense.Identity(u.Columns));
    }

    public string Name { get; }

    public double[]? Eigenvalues { get; }

    public bool Converged { get; init; }

    public string[] Warnings { get; init; }

    /// <summary>AU.</summary>
    public Dense Projected { get; }

    /// <summary>η′U′Aeᵢ, or 0 where that is not positive.</summary>
    public double[] Heights { get; }

    /// <summary>xᵢ = U′Aeᵢ / η′U′Aeᵢ, or 0 for a node that has no point.</summary>
    public Dense Points { get; }

    /// <summary>In proportion to 1 over the variance of xᵢ.</summary>
    public double[] Precisions { get; }

    public bool HasPoint(int node) => Heights[node] > 0;

    public bool Reaches(int node) => reached[node];

    /// <summary>B(U′AU)⁻¹B′, which is P when B = PΠ′ΘU and there is no noise.</summary>
    public Dense Affinity(Dense b) => b.Times(inverseForm).Times(b.Transpose());
}
