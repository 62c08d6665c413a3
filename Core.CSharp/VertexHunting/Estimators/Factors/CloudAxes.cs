using System.Runtime.CompilerServices;

namespace Ssvh.Core.VertexHunting;

/// <summary>The principal axes of a sample of points whose columns are divided by scales. It decomposes the smaller Gram matrix.</summary>
/// <param name="Mean">The sample's mean.</param>
/// <param name="Scales">What each column is divided by.</param>
/// <param name="Axes">The leading axes, orthonormal in the scaled columns, d×r.</param>
/// <param name="Variances">Every variance above rounding error, largest first; there may be more than r.</param>
/// <param name="ColumnVariances">Each scaled column's variance.</param>
internal sealed record CloudAxes(double[] Mean, double[] Scales, Dense Axes, double[] Variances, double[] ColumnVariances)
{
    // A wide sample is read this many columns at a time, so that no copy of it is made.
    private const int BlockWidth = 96;

    public int Count => Axes.Columns;

    public static CloudAxes Of(Dense sample, int most, double[]? scales = null)
    {
        double[] mean = sample.ColumnMeans();
        scales ??= Vectors.Filled(sample.Columns, 1);
        return sample.Columns > sample.Rows ? OfWide(sample, most, mean, scales) : OfTall(sample, most, mean, scales);
    }

    /// <summary>The axes once each column is divided by its noise: what K − 1 axes leave of it, found and reweighted in turn.</summary>
    /// <remarks><paramref name="plain"/> are the sample's unscaled axes, if they are at hand.</remarks>
    public static CloudAxes OverNoise(Dense sample, int k, int most, int rounds, CloudAxes? plain = null)
    {
        CloudAxes axes = plain ?? Of(sample, most);
        for (int round = 1; round <= rounds && axes.Variances.Length >= k; round++)
        {
            axes = Of(sample, round == rounds ? most : k - 1, axes.NoiseBeyond(k - 1));
        }

        return axes;
    }

    /// <summary>Each column's noise from its variance, with the median added so that no quiet column counts for too much.</summary>
    public static double[] NoiseLevels(double[] variances)
    {
        double floor = 1e-24 * variances.Max();
        double[] varying = Array.FindAll(variances, variance => variance > floor);
        double median = varying.Length == 0 ? 1 : varying.Quantile(0.5);
        return variances.Map(variance => Math.Sqrt(variance + median));
    }

    /// <summary>The noise levels, in the columns' own units, that the first axes leave.</summary>
    public double[] NoiseBeyond(int axes)
    {
        double[] left = [.. ColumnVariances];
        for (int axis = 0; axis < axes; axis++)
        {
            Blas.AddSquares(-Variances[axis], Axes.Column(axis), left);
        }

        return NoiseLevels(Vectors.Build(left.Length, j => left[j] > 1e-14 * ColumnVariances[j] ? left[j] * Scales[j] * Scales[j] : 0));
    }

    /// <summary>The points less the mean, over the scales.</summary>
    public Dense Standardise(Dense points) => Standardise(points, Mean, Scales);

    public Dense Scores(Dense points)
    {
        if (points.Rows >= points.Columns)
        {
            return Standardise(points).Times(Axes);
        }

        var scores = new Dense(Count, points.Rows);
        ForBlocks(points, Mean, Scales, (first, block) =>
        {
            for (int i = 0; Count > 0 && i < points.Rows; i++)
            {
                Blas.AddTransposeProduct(Axes.Values.AsSpan(first), Axes.Rows, block.Column(i), scores.Column(i));
            }
        });
        return scores.Transpose();
    }

    /// <summary>Turns slopes on the scores, r×K, into slopes on the columns, d×K.</summary>
    public Dense InColumns(Dense slopes) => Axes.Times(slopes).ScaleRows(Scales.Map(scale => 1 / scale));

    /// <summary>The variance on an axis, counted from 0; zero past the sample's rank.</summary>
    public double Variance(int axis) => axis < Variances.Length ? Variances[axis] : 0;

    private static CloudAxes OfTall(Dense sample, int most, double[] mean, double[] scales)
    {
        Dense gram = Standardise(sample, mean, scales).Gram();
        SymmetricEigen eigen = AboveRounding(gram);
        Dense axes = eigen.Vectors.SliceColumns(0, Math.Min(most, eigen.Values.Length));
        return new(mean, scales, axes, eigen.Values.Scaled(1.0 / sample.Rows), gram.Diagonal().Scaled(1.0 / sample.Rows));
    }

    private static CloudAxes OfWide(Dense sample, int most, double[] mean, double[] scales)
    {
        var gram = new Dense(sample.Rows, sample.Rows);
        double[] squares = new double[sample.Columns];
        ForBlocks(sample, mean, scales, (first, block) =>
        {
            block.AddRowSquares(squares.AsSpan(first, block.Rows));
            for (int i = 0; i < sample.Rows; i++)
            {
                Blas.AddTransposeProduct(block.Values, block.Rows, block.Column(i), gram.Column(i)[..(i + 1)]);
            }
        });

        SymmetricEigen eigen = AboveRounding(Dense.Build(gram.Rows, gram.Rows, (i, j) => gram[Math.Min(i, j), Math.Max(i, j)]));
        Dense mixes = eigen.Vectors.SliceColumns(0, Math.Min(most, eigen.Values.Length)).ScaleColumns(eigen.Values.Map(value => 1 / Math.Sqrt(value)));
        var axes = new Dense(sample.Columns, mixes.Columns);
        ForBlocks(sample, mean, scales, (first, block) =>
        {
            for (int axis = 0; axis < axes.Columns; axis++)
            {
                Blas.AddProduct(1, block.Values, block.Rows, mixes.Column(axis), axes.Column(axis).Slice(first, block.Rows));
            }
        });
        return new(mean, scales, axes, eigen.Values.Scaled(1.0 / sample.Rows), squares.Scaled(1.0 / sample.Rows));
    }

    // Each block is some standardised columns, transposed; it is overwritten by the next.
    [MethodImpl(Blas.Hot)]
    private static void ForBlocks(Dense sample, double[] mean, double[] scales, Action<int, Dense> use)
    {
        double[] buffer = new double[BlockWidth * sample.Rows];
        for (int first = 0; first < sample.Columns; first += BlockWidth)
        {
            int width = Math.Min(BlockWidth, sample.Columns - first);
            for (int j = 0; j < width; j++)
            {
                Span<double> column = sample.Column(first + j);
                double centre = mean[first + j];
                double inverse = 1 / scales[first + j];
                for (int i = 0; i < column.Length; i++)
                {
                    buffer[(i * width) + j] = (column[i] - centre) * inverse;
                }
            }

            use(first, new Dense(width, sample.Rows, width == BlockWidth ? buffer : buffer[..(width * sample.Rows)]));
        }
    }

    private static SymmetricEigen AboveRounding(Dense gram)
    {
        var eigen = SymmetricEigen.Of(gram);
        double floor = 1e-13 * eigen.Values[^1];
        return eigen.Top(eigen.Values.Count(value => value > floor));
    }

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
