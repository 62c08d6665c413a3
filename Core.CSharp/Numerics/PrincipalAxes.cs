namespace Ssvh.Core.Numerics;

/// <summary>The mean of a cloud and its directions of largest variance.</summary>
internal sealed record PrincipalAxes(double[] Mean, Dense Axes, double[] Variances)
{
    private const int WidestDense = 200;

    public static PrincipalAxes Of(Dense points, int count, CancellationToken cancellation)
    {
        double[] mean = points.ColumnMeans();
        Dense centred = points.ShiftRows(mean, -1);
        if (points.Columns <= WidestDense)
        {
            SymmetricEigen top = SymmetricEigen.Of(centred.Gram()).Top(count);
            return new(mean, top.Vectors, top.Values.Scaled(1.0 / points.Rows));
        }

        // Axes that have not converged by then are tied with the noise, where any of them serves.
        BlockLanczos.Result found = BlockLanczos.Solve(
            block => centred.TransposeTimes(centred.Times(block)), points.Columns, count, BlockLanczos.Order.LargestValue, 1e-9, 200, cancellation);
        return new(mean, found.Vectors, found.Values.Scaled(1.0 / points.Rows));
    }

    /// <summary>The K − 1 axes that hold a simplex; refuses a cloud that is flatter than one.</summary>
    public static PrincipalAxes OfSimplex(Dense points, int k, CancellationToken cancellation)
    {
        PrincipalAxes axes = Of(points, k - 1, cancellation);
        int rank = axes.Variances.Count(variance => variance > 1e-14 * axes.Variances[0]);
        if (rank < k - 1)
        {
            throw new InputException($"the points span {Wording.Count(rank, "dimension")}; K = {k} vertices need {k - 1}");
        }

        return axes;
    }

    public Dense Reduce(Dense points) => points.ShiftRows(Mean, -1).Times(Axes);

    public Dense Restore(Dense reduced) => reduced.Times(Axes.Transpose()).ShiftRows(Mean);
}
