using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ssvh.Core.Numerics;

/// <summary>
/// <see cref="SparseProduct"/> in single precision, for a large matrix of ones. Such a product waits on memory, and rows
/// of half the size stay in cache. It suits iterations that need a few digits, on values of ordinary size.
/// </summary>
internal static unsafe class SparseSums
{
    private const int Lanes = 4;

    /// <summary>Overwrites the result, which may be the right factor itself, with diag(scale) · left · diag(scale) · right.</summary>
    public static void Into(Dense result, SparseMatrix left, Dense right, double[]? scale)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((right.Rows, result.Rows, result.Columns), (left.Columns, left.Rows, right.Columns));
        int stride = right.Columns > Lanes ? 2 * Lanes : Lanes;
        fixed (double* start = SparseProduct.Panel(checked((right.Rows * (stride / 2)) + 8)))
        {
            float* panel = (float*)(((nint)start + 63) & ~63);
            for (int next = 0; next < right.Columns; next += stride)
            {
                int first = next, width = Math.Min(stride, right.Columns - first);
                Workers.ForRanges(right.Rows, SparseProduct.EntriesPerPart, (from, to) => Pack(right, scale, first, width, panel, stride, from, to));
                Workers.ForRanges(left.Rows, SparseProduct.RowsPerPart(left), (from, to) => Add(left, scale, panel, stride, result, first, width, from, to));
            }
        }
    }

    [MethodImpl(Blas.Hot)]
    private static void Pack(Dense right, double[]? scale, int first, int width, float* panel, int stride, int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            for (int j = 0; j < stride; j++)
            {
                panel[((long)i * stride) + j] = j < width ? (float)(right[i, first + j] * (scale?[i] ?? 1)) : 0;
            }
        }
    }

    [MethodImpl(Blas.Hot)]
    private static void Add(SparseMatrix left, double[]? scale, float* panel, int stride, Dense result, int first, int width, int from, int to)
    {
        float* sums = stackalloc float[2 * Lanes];
        int last = left.Count - 1;
        fixed (int* indices = left.Indices)
        {
            for (int row = from; row < to; row++)
            {
                Vector128<float> low = default, high = default;
                for (int at = left.Starts[row], end = left.Starts[row + 1]; at < end; at++)
                {
                    if (Sse.IsSupported)
                    {
                        Sse.Prefetch0(panel + ((long)indices[Math.Min(at + SparseProduct.Lookahead, last)] * stride));
                    }

                    float* source = panel + ((long)indices[at] * stride);
                    low += Vector128.Load(source);
                    high += Vector128.Load(source + stride - Lanes);
                }

                low.Store(sums);
                high.Store(sums + Lanes);
                for (int j = 0; j < width; j++)
                {
                    result[row, first + j] = sums[j] * (scale?[row] ?? 1);
                }
            }
        }
    }
}
