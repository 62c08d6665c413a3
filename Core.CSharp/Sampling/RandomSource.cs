using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace Ssvh.Core.Sampling;

/// <summary>A seeded random stream (xoshiro256++) that is the same on every .NET version. One instance a thread.</summary>
public sealed class RandomSource
{
    private Xoshiro state;

    /// <summary>The stream of a seed; different <paramref name="stream"/> numbers give independent streams.</summary>
    public RandomSource(ulong seed, ulong stream = 0) => state = new Xoshiro(seed, stream);

    /// <summary>A uniform draw from the open interval (0, 1).</summary>
    public double NextUniform() => state.NextUniform();

    /// <summary>A uniform draw between two bounds.</summary>
    public double NextUniform(double low, double high) => low + ((high - low) * state.NextUniform());

    /// <summary>A uniform draw from 0 to <paramref name="count"/> − 1.</summary>
    public int NextInt(int count) => (int)Math.BigMul(state.Next(), (ulong)count, out _);

    /// <summary>A standard normal draw.</summary>
    public double NextNormal() => Ziggurat.Next(ref state);

    /// <summary>A gamma draw of unit scale.</summary>
    public double NextGamma(double shape)
    {
        CheckShape(shape);
        return shape < 1 ? NextGamma(shape + 1) * Math.Pow(NextUniform(), 1 / shape) : GammaAboveOne(shape);
    }

    /// <summary>Fills a span with standard normal draws.</summary>
    [MethodImpl(Blas.Hot)]
    public void FillNormal(Span<double> values)
    {
        Xoshiro local = state;
        foreach (ref double value in values)
        {
            value = Ziggurat.Next(ref local);
        }

        state = local;
    }

    /// <summary>Rows drawn from a Dirichlet distribution.</summary>
    public Matrix NextDirichlet(int rows, IReadOnlyList<double> concentration) => Dirichlet(rows, [.. concentration]).ToMatrix();

    /// <summary>A seed that depends on a text alone.</summary>
    internal static ulong SeedOf(string text) => BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    internal Dense Dirichlet(int rows, double[] concentration)
    {
        var draws = new Dense(rows, concentration.Length);
        for (int k = 0; k < concentration.Length; k++)
        {
            FillGamma(draws.Column(k), concentration[k]);
        }

        double[] scale = draws.RowSums();
        for (int i = 0; i < rows; i++)
        {
            if (scale[i] < 1e-290)
            {
                // At tiny concentrations every gamma can underflow; the draw is then a vertex.
                draws[i, NextIndex(concentration)] = scale[i] = 1;
            }

            scale[i] = 1 / scale[i];
        }

        for (int k = 0; k < concentration.Length; k++)
        {
            Blas.Multiply(draws.Column(k), scale, draws.Column(k));
        }

        return draws;
    }

    /// <summary>Marsaglia and Tsang's method on vectors; the few rejected candidates are redrawn one by one.</summary>
    [MethodImpl(Blas.Hot)]
    [SkipLocalsInit]
    internal unsafe void FillGamma(Span<double> values, double shape)
    {
        const int Batch = 256;
        CheckShape(shape);
        double raised = shape < 1 ? shape + 1 : shape, d = raised - (1.0 / 3), c = 1 / Math.Sqrt(9 * d);
        double* normal = stackalloc double[Batch], uniform = stackalloc double[Batch];
        for (int first = 0; first < values.Length; first += Batch)
        {
            // A multiple of every vector width, so that all processors consume the same stream.
            int count = Math.Min(Batch, values.Length - first), padded = (count + 7) & -8;
            FillNormal(new Span<double>(normal, padded));
            FillUniform(new Span<double>(uniform, padded));
            for (int i = 0; i < padded; i += Blas.Lanes)
            {
                Vector<double> z = Vector.Load(normal + i), root = Vector<double>.One + (z * c), cube = root * root * root;
                Vector<double> safe = Vector.MaxNative(cube, new(1e-100));
                Vector<double> bound = (z * z * 0.5) + ((Vector<double>.One - safe + Vector.Log(safe)) * d);
                Vector<long> accepted = Vector.LessThan(Vector.Log(Vector.Load(uniform + i)), bound) & Vector.GreaterThan(cube, default);
                Vector.ConditionalSelect(accepted, cube * d, Vector<double>.Zero).Store(normal + i);
            }

            for (int i = 0; i < count; i++)
            {
                normal[i] = normal[i] > 0 ? normal[i] : GammaAboveOne(raised);
            }

            if (shape < 1)
            {
                FillUniform(new Span<double>(uniform, padded));
                for (int i = 0; i < padded; i += Blas.Lanes)
                {
                    (Vector.Load(normal + i) * Vector.Exp(Vector.Log(Vector.Load(uniform + i)) * (1 / shape))).Store(normal + i);
                }
            }

            new Span<double>(normal, count).CopyTo(values[first..]);
        }
    }

    /// <summary>An index drawn in proportion to non-negative weights.</summary>
    internal int NextIndex(double[] weights)
    {
        double left = NextUniform() * Blas.Sum(weights);
        int index = 0;
        while (index < weights.Length - 1 && (left -= weights[index]) > 0)
        {
            index++;
        }

        return index;
    }

    /// <summary>A sample without replacement from 0 to <paramref name="population"/> − 1, in random order.</summary>
    internal int[] Choose(int count, int population)
    {
        int[] order = Vectors.Indices(population);
        for (int i = 0; i < count; i++)
        {
            int other = i + NextInt(population - i);
            (order[i], order[other]) = (order[other], order[i]);
        }

        return order[..count];
    }

    private static void CheckShape(double shape)
    {
        if (!(shape > 0 && double.IsFinite(shape)))
        {
            throw new InputException($"received a gamma shape or concentration of {Wording.Number(shape)}; it must be positive");
        }
    }

    [MethodImpl(Blas.Hot)]
    private void FillUniform(Span<double> values)
    {
        Xoshiro local = state;
        foreach (ref double value in values)
        {
            value = local.NextUniform();
        }

        state = local;
    }

    private double GammaAboveOne(double shape)
    {
        double d = shape - (1.0 / 3), c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double z = NextNormal(), root = 1 + (c * z), cube = root * root * root, u = NextUniform();
            if (cube > 0 && (u < 1 - (0.0331 * z * z * z * z) || Math.Log(u) < (0.5 * z * z) + (d * (1 - cube + Math.Log(cube)))))
            {
                return d * cube;
            }
        }
    }
}
