namespace Ssvh.Core.VertexHunting;

/// <summary>The principal axes of a sample of points whose columns are divided by scales. It decomposes the smaller Gram matrix.</summary>
/// <param name="Mean">The sample's mean.</param>
/// <param name="Scales">What each column is divided by.</param>
/// <param name="Axes">The leading axes, orthonormal in the scaled columns, d×r.</param>
/// <param name="Variances">Every variance above rounding error, largest first; there may be more than r.</param>
internal sealed record CloudAxes(double[] Mean, double[] Scales, Dense Axes, double[] Variances)
{
    public int Count => Axes.Columns;

    /// <summary>Takes a centred point to its scores, d×r.</summary>
    public Dense Projection => Axes.ScaleRows(Scales.Map(scale => 1 / scale));

    public static CloudAxes Of(Dense sample, int most, double[]? scales = null)
    {
        double[] mean = sample.ColumnMeans();
        scales ??= Vectors.Filled(sample.Columns, 1);
        Dense centred = Standardise(sample, mean, scales);
        bool wide = sample.Columns > sample.Rows;
        Dense tall = wide ? centred.Transpose() : centred;
        var eigen = SymmetricEigen.Of(tall.Gram());
        double floor = 1e-13 * eigen.Values[^1];
        eigen = eigen.Top(eigen.Values.Count(value => value > floor));

        Dense axes = eigen.Vectors.SliceColumns(0, Math.Min(most, eigen.Values.Length));
        if (wide)
        {
            axes = tall.Times(axes.ScaleColumns(eigen.Values.Map(value => 1 / Math.Sqrt(value))));
        }

        return new(mean, scales, axes, eigen.Values.Scaled(1.0 / sample.Rows));
    }

    /// <summary>The axes once each column is divided by its noise: what K − 1 axes leave of it, found and reweighted in turn.</summary>
    public static CloudAxes OverNoise(Dense sample, int k, int most, int rounds)
    {
        double[]? scales = null;
        for (int round = 0; round < rounds; round++)
        {
            CloudAxes plane = Of(sample, k - 1, scales);
            if (plane.Variances.Length < k)
            {
                break;
            }

            scales = NoiseLevels(plane.Residuals(sample).ScaleColumns(plane.Scales));
        }

        return Of(sample, most, scales);
    }

    /// <summary>Each column's root mean square, with the median variance added so that no quiet column counts for too much.</summary>
    public static double[] NoiseLevels(Dense residuals)
    {
        double[] variances = Vectors.Build(residuals.Columns, j => Blas.Dot(residuals.Column(j), residuals.Column(j)) / residuals.Rows);
        double floor = 1e-24 * variances.Max();
        double[] varying = Array.FindAll(variances, variance => variance > floor);
        double median = varying.Length == 0 ? 1 : varying.Quantile(0.5);
        return variances.Map(variance => Math.Sqrt(variance + median));
    }

    /// <summary>The points less the mean, over the scales.</summary>
    public Dense Standardise(Dense points) => Standardise(points, Mean, Scales);

    public Dense Scores(Dense points) => Standardise(points).Times(Axes);

    /// <summary>What the axes leave of each point, in the scaled columns.</summary>
    public Dense Residuals(Dense points)
    {
        Dense residuals = Standardise(points);
        residuals.AddProduct(-1, residuals.Times(Axes), Axes.Transpose());
        return residuals;
    }

    /// <summary>The variance on an axis, counted from 0; zero past the sample's rank.</summary>
    public double Variance(int axis) => axis < Variances.Length ? Variances[axis] : 0;

    private static Dense Standardise(Dense points, double[] mean, double[] scales)
    {
        Dense result = points.ShiftRows(mean, -1);
        for (int j = 0; j < scales.Length; j++)
        {
            Blas.Scale(result.Column(j), 1 / scales[j]);
        }

        return result;
    }
}
