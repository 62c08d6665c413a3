namespace Ssvh.Core.VertexHunting;

/// <summary>
/// N-FINDR (Winter 1999): the K points that span the largest simplex on the leading K − 1 axes, found by swapping
/// one vertex at a time. It needs a point at every vertex.
/// </summary>
public sealed record NFindr : IVertexHunter
{
    /// <inheritdoc/>
    public VertexFit Fit(PointCloud cloud, CancellationToken cancellation = default)
    {
        Dense reduced = PrincipalAxes.OfSimplex(cloud.X, cloud.K, cancellation).Reduce(cloud.X);
        int[] chosen = SuccessiveProjection.ChooseAffine(reduced, cloud.K);
        for (int swaps = 0; ; swaps++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Putting point i in place of vertex k multiplies the volume by |wᵢₖ|.
            double[] gains = Barycentric(reduced, reduced.SelectRows(chosen)).Values.Map(Math.Abs);
            int best = Blas.ArgMax(gains);
            bool converged = gains[best] <= 1 + 1e-9;
            if (converged || swaps == 100 * cloud.K)
            {
                return new VertexFit("n-findr", cloud.X.SelectRows(chosen)).After(swaps, converged);
            }

            chosen[best / reduced.Rows] = best % reduced.Rows;
        }
    }

    /// <summary>The weights, negative outside the simplex, of points in K − 1 dimensions.</summary>
    internal static Dense Barycentric(Dense points, Dense vertices) =>
        points.AppendConstant(1).Times(new ThinQr(vertices.AppendConstant(1)).PseudoInverse());
}
