using System.Globalization;

namespace Ssvh.Core.Files;

/// <summary>
/// The shortest decimal that reads back as a share, several times faster than the general search. Between 0.0001 and 1,
/// the limits of the numbers that round to a double can be scaled exactly in 128 bits.
/// </summary>
internal static class ShareText
{
    private const ulong HiddenBit = 1UL << 52;

    /// <summary>False, with nothing written, for a value that needs the general search. <paramref name="space"/> holds at least 22 bytes.</summary>
    public static bool TryFormat(double value, Span<byte> space, out int written)
    {
        written = 0;
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        ulong fraction = bits & (HiddenBit - 1);

        // A value of few bits can lie midway between two decimals, and a power of two has a nearer neighbour below than above.
        if (value is not (>= 1e-4 and < 1) || fraction % (1UL << 28) == 0)
        {
            return false;
        }

        // Multiplying by 10 is multiplying by 5 and shifting by one bit less.
        int decimals = 18;
        ulong power = 3_814_697_265_625;
        for (double bound = 0.1; value < bound; bound /= 10)
        {
            decimals++;
            power *= 5;
        }

        ulong halves = 2 * (HiddenBit | fraction);
        int shift = 1076 - (int)(bits >> 52) - decimals;
        ulong below = Scale(halves - 1, power, shift);
        ulong above = Scale(halves + 1, power, shift);
        ulong digits = Scale(halves, power, shift);
        ulong dropped = 0;
        while (above / 10 > below / 10)
        {
            above /= 10;
            below /= 10;
            dropped = digits % 10;
            digits /= 10;
            decimals--;
        }

        if (dropped >= 5 || digits == below)
        {
            digits++;
        }

        written = decimals + 2;
        digits.TryFormat(space, out int length, default, CultureInfo.InvariantCulture);
        space[..length].CopyTo(space[(written - length)..]);
        space[..(written - length)].Fill((byte)'0');
        space[1] = (byte)'.';
        return true;
    }

    private static ulong Scale(ulong value, ulong power, int shift)
    {
        ulong high = Math.BigMul(value, power, out ulong low);
        return (high << (64 - shift)) | (low >> shift);
    }
}
