using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ssvh.Core.Numerics;

/// <summary>
/// Allocation-free vector and matrix-vector kernels on column-major spans. They use the processor's vectors
/// where it has them, and scalar loops for the remainder or the whole.
/// </summary>
internal static unsafe class Blas
{
    // Skips the runtime's slow first tier, in which a short-lived process would spend most of its life.
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static int Lanes => Vector<double>.Count;

    /// <summary>How many of the first elements the vector loops cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Vectorised(int length) => Vector.IsHardwareAccelerated ? length & -Lanes : 0;

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        fixed (double* a = x, b = y[..x.Length])
        {
            Vector<double> even = default, odd = default;
            int i = 0, end = Vectorised(x.Length);
            for (; i + (2 * Lanes) <= end; i += 2 * Lanes)
            {
                even = Fma(Vector.Load(a + i), Vector.Load(b + i), even);
                odd = Fma(Vector.Load(a + i + Lanes), Vector.Load(b + i + Lanes), odd);
            }

            if (i < end)
            {
                even = Fma(Vector.Load(a + i), Vector.Load(b + i), even);
            }

            double sum = Vector.Sum(even + odd);
            for (i = end; i < x.Length; i++)
            {
                sum += a[i] * b[i];
            }

            return sum;
        }
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> x)
    {
        fixed (double* a = x)
        {
            Vector<double> lanes = default;
            int i = 0;
            for (int end = Vectorised(x.Length); i < end; i += Lanes)
            {
                lanes += Vector.Load(a + i);
            }

            double sum = Vector.Sum(lanes);
            for (; i < x.Length; i++)
            {
                sum += a[i];
            }

            return sum;
        }
    }

    /// <summary>y += scale · x.</summary>
    [MethodImpl(Hot)]
    public static void Add(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* a = x, b = y[..x.Length])
        {
            int i = 0;
            for (int end = Vectorised(x.Length); i < end; i += Lanes)
            {
                Fma(new(scale), Vector.Load(a + i), Vector.Load(b + i)).Store(b + i);
            }

            for (; i < x.Length; i++)
            {
                b[i] += scale * a[i];
            }
        }
    }

    /// <summary>x = scale · x + shift.</summary>
    [MethodImpl(Hot)]
    public static void Scale(Span<double> x, double scale, double shift = 0)
    {
        fixed (double* a = x)
        {
            int i = 0;
            for (int end = Vectorised(x.Length); i < end; i += Lanes)
            {
                Fma(new(scale), Vector.Load(a + i), new(shift)).Store(a + i);
            }

            for (; i < x.Length; i++)
            {
                a[i] = (scale * a[i]) + shift;
            }
        }
    }

    /// <summary>x = 1 / x.</summary>
    [MethodImpl(Hot)]
    public static void Invert(Span<double> x)
    {
        int end = Vectorised(x.Length);
        foreach (ref Vector<double> block in MemoryMarshal.Cast<double, Vector<double>>(x[..end]))
        {
            block = Vector<double>.One / block;
        }

        foreach (ref double value in x[end..])
        {
            value = 1 / value;
        }
    }

    /// <summary>product = x ∘ y.</summary>
    [MethodImpl(Hot)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> product)
    {
        fixed (double* a = x, b = y[..x.Length], c = product[..x.Length])
        {
            int i = 0;
            for (int end = Vectorised(x.Length); i < end; i += Lanes)
            {
                (Vector.Load(a + i) * Vector.Load(b + i)).Store(c + i);
            }

            for (; i < x.Length; i++)
            {
                c[i] = a[i] * b[i];
            }
        }
    }

    /// <summary>y += scale · x ∘ x.</summary>
    [MethodImpl(Hot)]
    public static void AddSquares(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* a = x, b = y[..x.Length])
        {
            int i = 0;
            for (int end = Vectorised(x.Length); i < end; i += Lanes)
            {
                var value = Vector.Load(a + i);
                Fma(value * scale, value, Vector.Load(b + i)).Store(b + i);
            }

            for (; i < x.Length; i++)
            {
                b[i] += scale * a[i] * a[i];
            }
        }
    }

    /// <summary>The plane rotation (x, y) = (c·x − s·y, s·x + c·y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(double* x, double* y, int length, double c, double s)
    {
        int i = 0;
        for (int end = Vectorised(length); i < end; i += Lanes)
        {
            Vector<double> first = Vector.Load(x + i), second = Vector.Load(y + i);
            Fma(new(c), first, second * -s).Store(x + i);
            Fma(new(s), first, second * c).Store(y + i);
        }

        for (; i < length; i++)
        {
            (x[i], y[i]) = ((c * x[i]) - (s * y[i]), (s * x[i]) + (c * y[i]));
        }
    }

    /// <summary>The first index of the largest value.</summary>
    [MethodImpl(Hot)]
    public static int ArgMax(ReadOnlySpan<double> x)
    {
        fixed (double* a = x)
        {
            Vector<double> even = new(x[0]), odd = even;
            int i = 0, end = Vectorised(x.Length);
            for (; i + (2 * Lanes) <= end; i += 2 * Lanes)
            {
                even = Vector.MaxNative(even, Vector.Load(a + i));
                odd = Vector.MaxNative(odd, Vector.Load(a + i + Lanes));
            }

            even = Vector.MaxNative(even, odd);
            double largest = x[0];
            for (int lane = 0; lane < Lanes; lane++)
            {
                largest = even[lane] > largest ? even[lane] : largest;
            }

            for (; i < x.Length; i++)
            {
                largest = a[i] > largest ? a[i] : largest;
            }

            for (i = 0; i < end && !Vector.EqualsAny(Vector.Load(a + i), new(largest));)
            {
                i += Lanes;
            }

            while (i < x.Length && a[i] != largest)
            {
                i++;
            }

            return i < x.Length ? i : 0;
        }
    }

    /// <summary>y += scale · A x, where A has y's length in rows, x's in columns, and columns <paramref name="stride"/> apart.</summary>
    [MethodImpl(Hot)]
    public static void AddProduct(double scale, ReadOnlySpan<double> matrix, int stride, ReadOnlySpan<double> x, Span<double> y)
    {
        int rows = y.Length, columns = x.Length, i = 0, end = Vectorised(rows);
        fixed (double* a = Fit(matrix, stride, rows, columns), from = x, to = y)
        {
            for (; i + (4 * Lanes) <= end; i += 4 * Lanes)
            {
                Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
                double* cell = a + i;
                for (int j = 0; j < columns; j++, cell += stride)
                {
                    var factor = new Vector<double>(from[j]);
                    s0 = Fma(factor, Vector.Load(cell), s0);
                    s1 = Fma(factor, Vector.Load(cell + Lanes), s1);
                    s2 = Fma(factor, Vector.Load(cell + (2 * Lanes)), s2);
                    s3 = Fma(factor, Vector.Load(cell + (3 * Lanes)), s3);
                }

                Accumulate(scale, s0, to + i);
                Accumulate(scale, s1, to + i + Lanes);
                Accumulate(scale, s2, to + i + (2 * Lanes));
                Accumulate(scale, s3, to + i + (3 * Lanes));
            }

            for (; i < end; i += Lanes)
            {
                Vector<double> sum = default;
                double* cell = a + i;
                for (int j = 0; j < columns; j++, cell += stride)
                {
                    sum = Fma(new(from[j]), Vector.Load(cell), sum);
                }

                Accumulate(scale, sum, to + i);
            }

            for (; i < rows; i++)
            {
                double sum = 0;
                double* cell = a + i;
                for (int j = 0; j < columns; j++, cell += stride)
                {
                    sum += from[j] * *cell;
                }

                to[i] += scale * sum;
            }
        }
    }

    /// <summary>y += A′x, where A has x's length in rows, y's in columns, and columns <paramref name="stride"/> apart.</summary>
    [MethodImpl(Hot)]
    public static void AddTransposeProduct(ReadOnlySpan<double> matrix, int stride, ReadOnlySpan<double> x, Span<double> y)
    {
        int rows = x.Length, columns = y.Length, end = Vectorised(rows);
        fixed (double* a = Fit(matrix, stride, rows, columns), from = x)
        {
            // Four columns share each load of x; past the last column, the last stands in and is discarded.
            for (int j = 0; j < columns; j += 4)
            {
                double* c0 = a + ((long)j * stride);
                double* c1 = j + 1 < columns ? c0 + stride : c0;
                double* c2 = j + 2 < columns ? c1 + stride : c1;
                double* c3 = j + 3 < columns ? c2 + stride : c2;
                Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
                for (int i = 0; i < end; i += Lanes)
                {
                    var value = Vector.Load(from + i);
                    s0 = Fma(value, Vector.Load(c0 + i), s0);
                    s1 = Fma(value, Vector.Load(c1 + i), s1);
                    s2 = Fma(value, Vector.Load(c2 + i), s2);
                    s3 = Fma(value, Vector.Load(c3 + i), s3);
                }

                double t0 = Vector.Sum(s0), t1 = Vector.Sum(s1), t2 = Vector.Sum(s2), t3 = Vector.Sum(s3);
                for (int i = end; i < rows; i++)
                {
                    t0 += from[i] * c0[i];
                    t1 += from[i] * c1[i];
                    t2 += from[i] * c2[i];
                    t3 += from[i] * c3[i];
                }

                y[j] += t0;
                y[Math.Min(j + 1, columns - 1)] += j + 1 < columns ? t1 : 0;
                y[Math.Min(j + 2, columns - 1)] += j + 2 < columns ? t2 : 0;
                y[Math.Min(j + 3, columns - 1)] += j + 3 < columns ? t3 : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double scale, Vector<double> sum, double* to) => Fma(new(scale), sum, Vector.Load(to)).Store(to);

    // The slice is the bounds check for the pointer loops.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<double> Fit(ReadOnlySpan<double> matrix, int stride, int rows, int columns) =>
        columns == 0 ? default : matrix[..(((columns - 1) * stride) + rows)];
}
