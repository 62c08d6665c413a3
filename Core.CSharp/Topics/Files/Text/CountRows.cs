using System.Runtime.CompilerServices;

namespace Ssvh.Core.Topics;

/// <summary>Builds a sparse matrix of counts from the words of one document after another.</summary>
internal sealed class CountRows(int capacity)
{
    private readonly List<int> starts = [0];

    // Left uncleared, the part of the capacity that is never used takes no memory.
    private int[] indices = GC.AllocateUninitializedArray<int>(Math.Max(capacity, 16)), tally = new int[1024];
    private double[] values = GC.AllocateUninitializedArray<double>(Math.Max(capacity, 16));
    private int size;

    public int Rows => starts.Count - 1;

    [MethodImpl(Blas.Hot)]
    public void Add(int word)
    {
        if (word >= tally.Length)
        {
            Array.Resize(ref tally, 2 * word);
        }

        if (tally[word]++ > 0)
        {
            return;
        }

        if (size == indices.Length)
        {
            InputException.ThrowUnless(size < Limits.MatrixCells, $"the corpus is past the limit of {Limits.MatrixCells} counts");
            Array.Resize(ref indices, size + (size / 2));
            Array.Resize(ref values, indices.Length);
        }

        indices[size++] = word;
    }

    [MethodImpl(Blas.Hot)]
    public void EndRow()
    {
        indices.AsSpan(starts[^1]..size).Sort();
        for (int at = starts[^1]; at < size; at++)
        {
            (values[at], tally[indices[at]]) = (tally[indices[at]], 0);
        }

        starts.Add(size);
    }

    public SparseMatrix ToMatrix(int words) => new(Rows, words, [.. starts], indices, values);
}
