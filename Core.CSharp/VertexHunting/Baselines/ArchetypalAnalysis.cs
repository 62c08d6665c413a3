namespace Ssvh.Core.VertexHunting;

/// <summary>
/// Archetypal analysis (Javadi and Montanari 2020): minimises Σ dist²(xᵢ, simplex) + λ Σ dist²(vₖ, hull of the points),
/// from the successive projection's vertices. As λ falls it recovers a simplex whose faces, not vertices, hold points.
/// </summary>
public sealed record ArchetypalAnalysis : IVertexHunter
{
    /// <summary>λ.</summary>
    public double Lambda { get; init; } = 1;

    /// <inheritdoc/>
    public VertexFit Fit(PointCloud cloud, CancellationToken cancellation = default)
    {
        InputException.ThrowUnless(Lambda > 0 && double.IsFinite(Lambda), $"received λ = {Wording.Number(Lambda)}; it must be positive and finite");
        Dense start = cloud.X.SelectRows(SuccessiveProjection.ChooseAffine(cloud.X, cloud.K));
        (Dense vertices, Lbfgs.Result result) = new SimplexObjective(cloud.X) { HullWeight = Lambda }.Minimise(start, cancellation);
        return new VertexFit("aa", vertices).After(result.Steps, result.Converged);
    }
}
