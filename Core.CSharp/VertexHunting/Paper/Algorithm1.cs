namespace Ssvh.Core.VertexHunting;

/// <summary>How α is computed from the labels.</summary>
public enum AlphaRule
{
    /// <summary>Equation 9: the leading eigenvector of H f(Γ) H.</summary>
    Variance,

    /// <summary>Equation 10: from K + 1 clusters of the labels.</summary>
    Clusters,
}

/// <summary>What to do with an eigenvector b̂ whose entries differ in sign.</summary>
public enum SignRule
{
    /// <summary>Take absolute values.</summary>
    Abs,

    /// <summary>Keep the signs, as the paper's text does.</summary>
    Raw,
}

/// <summary>
/// Algorithm 1 of Jiang and Ke (2025): b̂ is the eigenvector of M̂(α) with the least eigenvalue, and V̂ the regression of
/// the labelled points on the weights that b̂ implies. It costs O(NK(K + d)) and ignores unlabelled points and precisions.
/// </summary>
public sealed record Algorithm1 : IVertexHunter
{
    /// <summary>The closed form for α.</summary>
    public AlphaRule Alpha { get; init; }

    /// <summary>The treatment of negative entries of b̂.</summary>
    public SignRule Sign { get; init; }

    /// <inheritdoc/>
    public VertexFit Fit(PointCloud cloud, CancellationToken cancellation = default)
    {
        // Step 1: α, from the labels alone.
        double[] hAlpha = AlphaChoice.Compute(cloud.Pi, cloud.LabelQr, Alpha);
        return FitWith(cloud, hAlpha, Sign);
    }

    /// <summary>Steps 2 and 3 with the caller's α, which has an entry for each labelled point.</summary>
    public VertexFit FitWithAlpha(PointCloud cloud, IReadOnlyList<double> alpha) =>
        FitWith(cloud, PaperObjects.Residual(cloud.LabelQr, alpha, unit: true), Sign);

    private static VertexFit FitWith(PointCloud cloud, double[] hAlpha, SignRule sign)
    {
        if (!AlphaChoice.Identifies(cloud.Pi, hAlpha))
        {
            return Regress(cloud, Vectors.Filled(cloud.K, 1).Unit()).WithUnidentifiedB(cloud.Pi);
        }

        // Step 2: b̂, the eigenvector of M̂(α) with the least eigenvalue, signed to have a positive sum.
        var eigen = SymmetricEigen.Of(PaperObjects.M(cloud.XS.Centred(), cloud.Pi, hAlpha));
        double eigengap = eigen.Values[1] - eigen.Values[0];
        if (eigen.Values[1] <= 1e-15 * eigen.Values[^1])
        {
            // Rounding alone would choose among the null vectors, and often one with an entry of zero.
            VertexFit even = Regress(cloud, Vectors.Filled(cloud.K, 1).Unit());
            return even.Warn(VertexWarnings.FlatPoints) with { BIdentified = false, Eigengap = eigengap };
        }

        double[] b = eigen.Vectors.Column(0).ToArray();
        Blas.Scale(b, Blas.Sum(b) < 0 ? -1 : 1);
        bool positive = Array.TrueForAll(b, entry => entry > 0);

        // Step 3: Ŵ from b̂, and V̂ by regression.
        return Regress(cloud, sign == SignRule.Abs ? b.Map(Math.Abs) : b) with
        {
            BIdentified = true,
            BPositive = positive,
            Eigengap = eigengap,
            Warnings = positive ? [] : ["b̂ has an entry that is not positive, so noise rules this fit; ssvh-refined avoids that"],
        };
    }

    private static VertexFit Regress(PointCloud cloud, double[] b) =>
        new("ssvh", IdealEstimator.Regress(cloud, b)) { B = b, LabelQr = cloud.LabelQr };
}
