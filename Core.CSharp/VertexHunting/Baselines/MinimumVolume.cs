namespace Ssvh.Core.VertexHunting;

/// <summary>
/// The minimum volume transform (Craig 1994): the smallest simplex that contains every point on the leading K − 1 axes.
/// It needs points spread along the faces, not at the vertices. The problem is not convex, so the minimum is a local one.
/// A Newton step costs O(nK³).
/// </summary>
public sealed record MinimumVolume : IVertexHunter
{
    /// <summary>
    /// Zero keeps every point inside. A positive s charges 2/s² times the mean of the points' squared negative weights
    /// instead; a good s is the noise level over the simplex's height.
    /// </summary>
    public double Softness { get; init; }

    /// <inheritdoc/>
    public VertexFit Fit(PointCloud cloud, CancellationToken cancellation = default)
    {
        InputException.ThrowUnless(
            Softness >= 0 && double.IsFinite(Softness), $"received a softness of {Wording.Number(Softness)}; it must be zero or positive");
        var axes = PrincipalAxes.OfSimplex(cloud.X, cloud.K, cancellation);
        Dense reduced = axes.Reduce(cloud.X);
        Dense start = reduced.SelectRows(SuccessiveProjection.ChooseAffine(reduced, cloud.K));
        var search = new VolumeDescent(NFindr.Barycentric(reduced, start), Softness);
        (int steps, bool converged) = search.Run(cancellation);
        return new VertexFit("mvt", axes.Restore(new ThinQr(search.Weights).Solve(reduced))).After(steps, converged);
    }
}
