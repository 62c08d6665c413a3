namespace Ssvh.Core.Numerics;

/// <summary>
/// A few arrays that a thread has finished with. In a sweep of small fits, new arrays cost more than the arithmetic,
/// and the workers queue for them. The shared ArrayPool will not do, because a matrix needs an exact length.
/// </summary>
internal static class Buffers
{
    private const int Slots = 8, Longest = 1 << 16;

    [ThreadStatic]
    private static List<double[]>? spare;

    /// <summary>An array whose contents are arbitrary.</summary>
    public static double[] Take(int length)
    {
        for (int slot = (spare?.Count ?? 0) - 1; slot >= 0; slot--)
        {
            if (spare![slot] is var array && array.Length == length)
            {
                spare.RemoveAt(slot);
                return array;
            }
        }

        return GC.AllocateUninitializedArray<double>(length);
    }

    /// <summary>Hands over an array that nothing refers to any more.</summary>
    public static void Give(double[] array)
    {
        if (array.Length <= Longest)
        {
            (spare ??= []).Add(array);
            spare.RemoveRange(0, Math.Max(0, spare.Count - Slots));
        }
    }
}
