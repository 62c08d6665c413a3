using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Ssvh.Core.Numerics;

/// <summary>A column-major matrix over the kernels. It shares its array with Math.NET's dense matrices, without a copy.</summary>
internal readonly struct Dense(int rows, int columns, double[] values)
{
    // Tall products go a band of rows at a time, so that the band stays in cache.
    private const int Band = 512;

    public Dense(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)])
    {
    }

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Values { get; } = values;

    public ref double this[int row, int column] => ref Values[(column * Rows) + row];

    public static Dense Of(Matrix matrix) =>
        new(matrix.RowCount, matrix.ColumnCount, matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray());

    public static Dense Build(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new Dense(rows, columns);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
            {
                result[i, j] = entry(i, j);
            }
        }

        return result;
    }

    public static Dense Identity(int size)
    {
        var result = new Dense(size, size);
        result.AddToDiagonal(1);
        return result;
    }

    public Matrix ToMatrix() => new DenseMatrix(Rows, Columns, Values);

    public Dense Copy() => new(Rows, Columns, Values.AsSpan().ToArray());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Column(int column) => Values.AsSpan(column * Rows, Rows);

    public double[] Row(int row)
    {
        var result = new double[Columns];
        CopyRow(row, result);
        return result;
    }

    public void CopyRow(int row, Span<double> to)
    {
        for (int j = 0; j < Columns; j++)
        {
            to[j] = this[row, j];
        }
    }

    public void SetRow(int row, ReadOnlySpan<double> from)
    {
        for (int j = 0; j < Columns; j++)
        {
            this[row, j] = from[j];
        }
    }

    public Dense SelectRows(ReadOnlySpan<int> chosen)
    {
        var result = new Dense(chosen.Length, Columns);
        for (int j = 0; j < Columns; j++)
        {
            Span<double> from = Column(j), to = result.Column(j);
            for (int i = 0; i < chosen.Length; i++)
            {
                to[i] = from[chosen[i]];
            }
        }

        return result;
    }

    public Dense SelectColumns(ReadOnlySpan<int> chosen)
    {
        var result = new Dense(Rows, chosen.Length);
        for (int j = 0; j < chosen.Length; j++)
        {
            Column(chosen[j]).CopyTo(result.Column(j));
        }

        return result;
    }

    public Dense SliceColumns(int first, int count) => new(Rows, count, Values.AsSpan(first * Rows, count * Rows).ToArray());

    public Dense AppendColumns(Dense right) => new(Rows, Columns + right.Columns, [.. Values, .. right.Values]);

    public Dense AppendConstant(double value) => AppendColumns(new Dense(Rows, 1, Vectors.Filled(Rows, value)));

    public Dense Transpose()
    {
        var result = new Dense(Columns, Rows);
        for (int i = 0; i < Rows; i++)
        {
            CopyRow(i, result.Column(i));
        }

        return result;
    }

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

    public Dense ScaleRows(ReadOnlySpan<double> factors)
    {
        var result = new Dense(Rows, Columns);
        for (int j = 0; j < Columns; j++)
        {
            Blas.Multiply(Column(j), factors, result.Column(j));
        }

        return result;
    }

    public Dense ScaleColumns(ReadOnlySpan<double> factors)
    {
        Dense result = Copy();
        for (int j = 0; j < Columns; j++)
        {
            Blas.Scale(result.Column(j), factors[j]);
        }

        return result;
    }

    /// <summary>Adds scale · shift to every row.</summary>
    public Dense ShiftRows(ReadOnlySpan<double> shift, double scale = 1)
    {
        Dense result = Copy();
        for (int j = 0; j < Columns; j++)
        {
            Blas.Scale(result.Column(j), 1, scale * shift[j]);
        }

        return result;
    }

    /// <summary>this + scale · other.</summary>
    public Dense Plus(Dense other, double scale = 1)
    {
        Dense result = Copy();
        Blas.Add(scale, other.Values, result.Values);
        return result;
    }

    public Dense Minus(Dense other) => Plus(other, -1);

    public Dense Map(Func<double, double> change) => new(Rows, Columns, Values.Map(change));

    public Dense Centred() => ShiftRows(ColumnMeans(), -1);

    public void AddToDiagonal(double value)
    {
        for (int i = 0; i < Rows; i++)
        {
            this[i, i] += value;
        }
    }

    public double[] Diagonal()
    {
        var result = new double[Rows];
        for (int i = 0; i < Rows; i++)
        {
            result[i] = this[i, i];
        }

        return result;
    }

    public double[] ColumnSums()
    {
        var result = new double[Columns];
        for (int j = 0; j < Columns; j++)
        {
            result[j] = Blas.Sum(Column(j));
        }

        return result;
    }

    public double[] ColumnMeans()
    {
        double[] result = ColumnSums();
        Blas.Scale(result, 1.0 / Rows);
        return result;
    }

    public double[] RowSums() => Times(Vectors.Filled(Columns, 1));

    public double[] RowSquares()
    {
        var result = new double[Rows];
        AddRowSquares(result);
        return result;
    }

    public void AddRowSquares(Span<double> sums)
    {
        for (int j = 0; j < Columns; j++)
        {
            Blas.AddSquares(1, Column(j), sums);
        }
    }

    public double SumOfSquares() => Blas.Dot(Values, Values);

    public double SquaredDistance(int row, Dense other, int otherRow)
    {
        double sum = 0;
        for (int j = 0; j < Columns; j++)
        {
            double gap = this[row, j] - other[otherRow, j];
            sum += gap * gap;
        }

        return sum;
    }

    /// <summary>The column of each row's largest entry; the first on a tie.</summary>
    public int[] RowArgMax()
    {
        var result = new int[Rows];
        for (int j = 1; j < Columns; j++)
        {
            for (int i = 0; i < Rows; i++)
            {
                result[i] = this[i, j] > this[i, result[i]] ? j : result[i];
            }
        }

        return result;
    }

    /// <summary>Rows with negatives set to zero, scaled to sum to 1. A row with nothing positive goes to its largest entries.</summary>
    [MethodImpl(Blas.Hot)]
    public Dense ToShares()
    {
        var result = new Dense(Rows, Columns);
        for (int i = 0; i < Rows; i++)
        {
            double sum = 0, largest = double.NegativeInfinity;
            for (int j = 0; j < Columns; j++)
            {
                sum += result[i, j] = double.MaxNative(this[i, j], 0);
                largest = double.MaxNative(largest, this[i, j]);
            }

            for (int j = 0; largest <= 0 && j < Columns; j++)
            {
                sum += result[i, j] = this[i, j] == largest ? 1 : 0;
            }

            for (int j = 0; j < Columns; j++)
            {
                result[i, j] /= sum;
            }
        }

        return result;
    }

    /// <summary>The position of the first entry that is NaN or infinite.</summary>
    public (int Row, int Column)? FirstNonFinite()
    {
        int index = double.IsFinite(Blas.Sum(Values)) ? -1 : Array.FindIndex(Values, value => !double.IsFinite(value));
        return index < 0 ? null : (index % Rows, index / Rows);
    }
}
