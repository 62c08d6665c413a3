using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ssvh.Core.Sampling;

/// <summary>Blackman and Vigna's xoshiro256++, as a struct so that a loop can keep it in registers.</summary>
internal struct Xoshiro
{
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private ulong a, b, c, d;

    public Xoshiro(ulong seed, ulong stream)
    {
        ulong start = Mix(Mix(seed + Golden) + stream);
        a = Mix(start += Golden);
        b = Mix(start += Golden);
        c = Mix(start += Golden);
        d = Mix(start + Golden);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        ulong result = BitOperations.RotateLeft(a + d, 23) + a, shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => (long)((Next() >> 11) | 1) * (1.0 / (1L << 53));

    // SplitMix64's finaliser.
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
