using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ssvh.Core.Topics;

/// <summary>K numbers for each word or document, in single precision. Each row is padded with zeros to whole vectors.</summary>
internal sealed class ClassTable
{
    // Further behind than this, a class has no weight; stopping here avoids slow subnormal numbers.
    private const float WidestGap = 40;

    private const float LogOfTwo = 0.69314718f;
    private const int MantissaBits = 23;

    private readonly float[] values;
    private readonly int width;

    public ClassTable(int rows, int k)
    {
        Rows = rows;
        K = k;
        width = (k + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        values = new float[checked(rows * width)];
    }

    public int Rows { get; }

    public int K { get; }

    /// <summary>A row's K numbers.</summary>
    public Span<float> this[int row] => values.AsSpan(row * width, K);

    /// <summary>The natural logarithm of positive numbers, to within 1e-5.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<float> x)
    {
        // x = 2^exponent · mantissa with the mantissa within √2 of 1, whose logarithm is 2 artanh(s).
        const int RootOfHalf = 0x3F3504F3;
        Vector<int> bits = Vector.AsVectorInt32(x);
        Vector<int> exponent = (bits - new Vector<int>(RootOfHalf)) >> MantissaBits;
        Vector<float> mantissa = Vector.AsVectorSingle(bits - (exponent << MantissaBits));
        Vector<float> s = (mantissa - Vector<float>.One) / (mantissa + Vector<float>.One);
        Vector<float> square = s * s;
        Vector<float> series = new Vector<float>(2) + (square * (new Vector<float>(2f / 3) + (square * 0.4f)));
        return (Vector.ConvertToSingle(exponent) * LogOfTwo) + (s * series);
    }

    /// <summary>The exponential of numbers from −80 to 0, to within 1e-5 of its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x)
    {
        // e^x = 2^exponent · e^r with r within ln √2 of 0, where five terms of Taylor's series are enough.
        Vector<float> exponent = Vector.Floor((x * (1 / LogOfTwo)) + new Vector<float>(0.5f));
        Vector<float> r = x - (exponent * LogOfTwo), one = Vector<float>.One;
        Vector<float> series = one + (r * 0.2f);
        series = one + (r * series * 0.25f);
        series = one + (r * series * (1f / 3));
        series = one + (r * series * 0.5f);
        series = one + (r * series);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.ConvertToInt32Native(exponent) << MantissaBits));
    }

    /// <summary>A row with its padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<float>> Padded(int row) => MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan(row * width, width));

    /// <summary>Turns a row of log odds into probabilities.</summary>
    [MethodImpl(Blas.Hot)]
    public void Softmax(int row)
    {
        Span<float> entries = this[row];
        float top = entries[0];
        foreach (float entry in entries)
        {
            top = float.MaxNative(top, entry);
        }

        Span<Vector<float>> vectors = Padded(row);
        foreach (ref Vector<float> vector in vectors)
        {
            vector = Exp(Vector.ClampNative(vector - new Vector<float>(top), new Vector<float>(-WidestGap), Vector<float>.Zero));
        }

        values.AsSpan((row * width) + K, width - K).Clear();
        Vector<float> sum = default;
        foreach (Vector<float> vector in vectors)
        {
            sum += vector;
        }

        float scale = 1 / Vector.Sum(sum);
        foreach (ref Vector<float> vector in vectors)
        {
            vector *= scale;
        }
    }

    /// <summary>Sets each row to the sum of the given table's rows, weighted by the roots of that row's counts.</summary>
    public void SetToRootProduct(SparseMatrix counts, ClassTable right) =>
        Workers.ForRanges(Rows, SparseProduct.RowsPerPart(counts), (from, to) => SetToRootProduct(counts, right, from, to));

    [MethodImpl(Blas.Hot)]
    public double[] ColumnSums()
    {
        var sums = new double[K];
        for (int start = 0; start < values.Length; start += width)
        {
            for (int k = 0; k < sums.Length; k++)
            {
                sums[k] += values[start + k];
            }
        }

        return sums;
    }

    [MethodImpl(Blas.Hot)]
    private void SetToRootProduct(SparseMatrix counts, ClassTable right, int from, int to)
    {
        for (int row = from; row < to; row++)
        {
            Span<Vector<float>> sum = Padded(row);
            sum.Clear();
            for (int at = counts.Starts[row], end = counts.Starts[row + 1]; at < end; at++)
            {
                float root = MathF.Sqrt((float)counts.ValueAt(at));
                Span<Vector<float>> term = right.Padded(counts.Indices[at]);
                for (int v = 0; v < sum.Length; v++)
                {
                    sum[v] += term[v] * root;
                }
            }
        }
    }
}
