namespace Ssvh.Core.Numerics;

// Products of matrices and vectors.
internal readonly partial struct Dense
{
    // Tall products go a band of rows at a time, so that the band stays in cache.
    private const int Band = 512;

    public double[] Times(ReadOnlySpan<double> x)
    {
        var result = new double[Rows];
        Blas.AddProduct(1, Values, Rows, x[..Columns], result);
        return result;
    }

    public double[] TransposeTimes(ReadOnlySpan<double> x)
    {
        var result = new double[Columns];
        Blas.AddTransposeProduct(Values, Rows, x[..Rows], result);
        return result;
    }

    public Dense Times(Dense right)
    {
        var result = new Dense(Rows, right.Columns);
        result.AddProduct(1, this, right);
        return result;
    }

    /// <summary>this += scale · left · right, using as many of left's columns as right has rows.</summary>
    public void AddProduct(double scale, Dense left, Dense right)
    {
        if (right.Rows == 0)
        {
            return;
        }

        for (int first = 0; first < Rows; first += Band)
        {
            for (int j = 0; j < right.Columns; j++)
            {
                Blas.AddProduct(scale, left.Values.AsSpan(first), Rows, right.Column(j), Column(j).Slice(first, Math.Min(Band, Rows - first)));
            }
        }
    }

    public Dense TransposeTimes(Dense right) => TransposeTimes(right, Columns, symmetric: false);

    /// <summary>The product of the first columns' transpose with a matrix; half the work if it is known to be symmetric.</summary>
    public Dense TransposeTimes(Dense right, int leading, bool symmetric)
    {
        var result = new Dense(leading, right.Columns);
        for (int first = 0; first < Rows; first += Band)
        {
            for (int j = 0; j < right.Columns; j++)
            {
                Span<double> band = right.Column(j).Slice(first, Math.Min(Band, Rows - first));
                Blas.AddTransposeProduct(Values.AsSpan(first), Rows, band, result.Column(j)[..(symmetric ? j + 1 : leading)]);
            }
        }

        for (int j = 0; symmetric && j < leading; j++)
        {
            for (int i = 0; i < j; i++)
            {
                result[j, i] = result[i, j];
            }
        }

        return result;
    }

    /// <summary>A′A.</summary>
    public Dense Gram() => TransposeTimes(this, Columns, symmetric: true);

    /// <summary>A′ diag(weights) A.</summary>
    public Dense Gram(ReadOnlySpan<double> weights) => TransposeTimes(ScaleRows(weights), Columns, symmetric: true);
}
