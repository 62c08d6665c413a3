using Ssvh.Core.VertexHunting;

namespace Ssvh.Core.Networks;

/// <summary>Where Algorithm 2 gets b, which turns barycentric weights into memberships.</summary>
public enum NetworkTilt
{
    /// <summary>From the vertex hunter if the labels identify b, and otherwise from P's unit diagonal.</summary>
    Automatic,

    /// <summary>From the vertex hunter, as in the paper, even if the labels do not identify b. A hunter that gives none uses the diagonal.</summary>
    Labels,

    /// <summary>From P's unit diagonal: bₖ = (vₖ′(U′AU)⁻¹vₖ)^(−1/2).</summary>
    UnitDiagonal,
}

/// <summary>
/// Semi-supervised mixed membership estimation (Jiang and Ke, Algorithm 2). The defaults depart from the paper where real
/// networks need it; <see cref="Paper"/> does not. An unsupervised hunter gives the paper's unsupervised variant.
/// </summary>
public sealed record Algorithm2 : IMembershipEstimator
{
    /// <summary>The algorithm to the letter: eigenvectors, Algorithm 1 and its b̂, with no weights and no shrinkage.</summary>
    public static Algorithm2 Paper { get; } = new()
    {
        Embedding = Embedding.Eigenvectors,
        Hunter = new Algorithm1(),
        Tilt = NetworkTilt.Labels,
        WeighNodes = false,
        Shrink = false,
    };

    /// <summary>U and η.</summary>
    public Embedding Embedding { get; init; } = Embedding.RegularizedEigenvectors;

    /// <summary>The vertex hunter. It sees every labelled node and an even sample of at most 50,000 others.</summary>
    public IVertexHunter Hunter { get; init; } = new RefinedEstimator { Intervals = false };

    /// <summary>Where b comes from.</summary>
    public NetworkTilt Tilt { get; init; }

    /// <summary>Whether the hunter is told that the points of low-degree nodes are noisier.</summary>
    public bool WeighNodes { get; init; } = true;

    /// <summary>Whether soft labels, if there are 5K or more, serve as a prior toward which noisy nodes are drawn.</summary>
    public bool Shrink { get; init; } = true;

    /// <summary>The share of unlabelled points, those farthest from the median, that the hunter does not see. Unsupervised hunters need about 0.03.</summary>
    public double Trim { get; init; }

    /// <inheritdoc/>
    public NetworkFit Fit(NetworkInput input, CancellationToken cancellation = default) => Fit(input, Embedding.Embed(input, cancellation), cancellation);

    internal NetworkFit Fit(NetworkInput input, NodeEmbedding embedding, CancellationToken cancellation)
    {
        // Step 1: xᵢ = U′Aeᵢ / η′U′Aeᵢ.
        PointCloud cloud = HuntingCloud.Of(input, embedding, WeighNodes, Trim);

        // Step 2: V̂ and b̂.
        VertexFit simplex = HuntingCloud.InClassOrder(Hunter.Fit(cloud, cancellation), cloud);
        TiltChoice tilt = ChooseB(simplex, embedding);
        double[] b = tilt.B;

        // Step 3: π̃ᵢ = eᵢ′AUB̂′(B̂B̂′)⁻¹ with B̂ = diag(b̂)V̂, clipped and normalised. The division by b̂ comes last, to let shrinkage in.
        Dense weights = embedding.Projected.Times(RightInverse(simplex.V));
        bool shrunk = Shrink && LabelPrior.TryShrink(weights, embedding, input, b, cancellation);
        for (int k = 0; k < b.Length; k++)
        {
            Blas.Scale(weights.Column(k), 1 / b[k]);
        }

        NetworkGeometry Describe(Dense memberships) => NetworkGeometry.OfSimplex(embedding, simplex.V, b, memberships);
        return new NetworkFit($"{simplex.Method} on {embedding.Name}", input, weights.ToShares(), embedding.Reaches, Describe)
        {
            VertexFit = simplex with { B = b.Unit() },
            Eigenvalues = embedding.Eigenvalues,
            Converged = embedding.Converged && simplex.Converged != false,
            Reason = shrunk ? $"{tilt.Reason}; noisy nodes were drawn toward the labels' distribution" : tilt.Reason,
        }.Warn([.. embedding.Warnings, .. tilt.Warnings]);
    }

    private static Dense RightInverse(Dense vertices)
    {
        var qr = new ThinQr(vertices.Transpose());
        InputException.ThrowUnless(
            qr.Rank == vertices.Rows, $"the embedding separates only {qr.Rank} of the K = {vertices.Rows} communities; try a smaller K or another method");
        return qr.PseudoInverse().Transpose();
    }

    private TiltChoice ChooseB(VertexFit simplex, NodeEmbedding embedding)
    {
        if (simplex.B is { } b && (Tilt == NetworkTilt.Labels || (Tilt == NetworkTilt.Automatic && simplex.BIdentified != false)))
        {
            if (b.Contains(0))
            {
                throw new ArithmeticException($"{simplex.Method} gave a b with a zero entry, so B cannot be inverted");
            }

            return new([.. b], "b came from the labels", [.. simplex.Warnings]);
        }

        // The hunter's warnings about its own b no longer apply.
        string[] warnings = [.. simplex.Warnings.Except([VertexWarnings.OneHotLabels, VertexWarnings.FlatPoints, VertexWarnings.NoIntervals])];
        if (NetworkGeometry.DiagonalRoots(embedding.Affinity(simplex.V)) is { } roots)
        {
            return new(roots.Map(root => 1 / root), "b came from P's unit diagonal", warnings);
        }

        const string NoDiagonal = "some community has too few edges within it for P's diagonal to fix b, so b was taken as constant";
        return new(Vectors.Filled(simplex.V.Rows, 1), "b was taken as constant", [.. warnings, NoDiagonal]);
    }

    private sealed record TiltChoice(double[] B, string Reason, string[] Warnings);
}
