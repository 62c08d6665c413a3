namespace Ssvh.Core.VertexHunting;

/// <summary>Simplices from which to climb the posterior, which has a mode for every naming of the vertices, and others besides.</summary>
internal static class SimplexStarts
{
    public static List<SimplexParameters> Of(ReducedCloud cloud, int[] labelledRows, Dense centres, double noise)
    {
        Dense labelled = cloud.Points.SelectRows(labelledRows);
        Dense[] simplices = [FromExtremePoints(cloud, labelled, centres), FromRegularSimplex(cloud, labelled, centres), new ThinQr(centres).Solve(labelled)];
        int k = centres.Columns;
        return [.. simplices
            .Where(vertices => new ThinQr(vertices.AppendConstant(1).Transpose()).Rank == k)
            .Select(vertices => new SimplexParameters(
                vertices, Factors(cloud, vertices), Math.Log(noise), new double[k], new double[k], CloudPosterior.PureLogOdds))
            .Where(start => NoisyPlane.Of(start) is not null)];
    }

    // Successive projection on the leading axes, with each vertex named for the class whose labels lean toward it.
    private static Dense FromExtremePoints(ReducedCloud cloud, Dense labelled, Dense centres)
    {
        int k = centres.Columns;
        Dense leading = cloud.Points.SliceColumns(0, k - 1);
        Dense corners = leading.SelectRows(SuccessiveProjection.ChooseAffine(leading, k));
        Dense weights = NFindr.Barycentric(labelled.SliceColumns(0, k - 1), corners);
        Dense agreement = weights.TransposeTimes(centres.Map(share => share - (1.0 / k)));
        return corners.SelectRows(Assignment.Solve(agreement.Map(value => -value))).AppendColumns(new Dense(k, labelled.Columns - (k - 1)));
    }

    // Uniform weights give a whitened cloud a regular simplex. This is the one turned to agree best with the labels (Procrustes).
    private static Dense FromRegularSimplex(ReducedCloud cloud, Dense labelled, Dense centres)
    {
        int k = centres.Columns;
        double[] deviations = cloud.Variances.Map(Math.Sqrt);
        Dense agreement = centres.Map(share => share - (1.0 / k)).TransposeTimes(labelled.ScaleColumns(deviations.Map(deviation => 1 / deviation)));
        SymmetricEigen squares = SymmetricEigen.Of(agreement.Transpose().Gram());
        Dense turn = squares.Apply(square => square > 1e-10 * squares.Values[^1] ? 1 / Math.Sqrt(square) : 0).Times(agreement);
        return turn.ScaleColumns(deviations.Scaled(Math.Sqrt(k * (k + 1.0))));
    }

    // The part of the cloud's covariance that does not lie along the simplex.
    private static Dense Factors(ReducedCloud cloud, Dense vertices)
    {
        double[] deviations = cloud.Variances.Map(Math.Sqrt);
        Dense whitened = vertices.Centred().ScaleColumns(deviations.Map(deviation => 1 / deviation));
        return SymmetricEigen.Of(whitened.Gram()).Vectors.SliceColumns(0, vertices.Columns - (vertices.Rows - 1)).ScaleRows(deviations);
    }
}
