using System.Numerics;
using System.Runtime.CompilerServices;
using Ssvh.Core.Networks;
using Ssvh.Core.Numerics;
using Ssvh.Core.Sampling;

namespace Ssvh.Benchmarks;

/// <summary>The hot loops on one core, beside that core's measured arithmetic peak and memory bandwidth.</summary>
internal static class KernelRates
{
    private const int Rounds = 100_000, Chains = 10;

    public static void Run()
    {
        Workers.Serial = true;
        var random = new RandomSource(1);
        double[] large = Vectors.Filled(50_000_000, 1);
        double peak = 2.0 * Rounds * Chains * Blas.Lanes / Measure.Microseconds(() => Chain(0.5)) / 1e3;
        double bandwidth = 8.0 * large.Length / Measure.Microseconds(() => Blas.Dot(large.AsSpan(0, large.Length / 2), large.AsSpan(large.Length / 2))) / 1e3;
        Measure.Header("Loop", "Rate", "Share of the peak");
        Measure.Row($"Independent multiply-adds on {64 * Blas.Lanes}-bit vectors", $"{peak:0} GFLOP/s", "");
        Measure.Row("Reading 400 MB in order", $"{bandwidth:0} GB/s", "");

        Dense points = new(1000, 30), labels = new(120, 30);
        random.FillNormal(points.Values);
        random.FillNormal(labels.Values);
        double[] direction = points.Row(0), product = new double[1000];
        Share("SP's product, 1000 × 30", 2.0 * 1000 * 30, peak, "GFLOP/s", () => Blas.AddProduct(1e-9, points.Values, 1000, direction, product));
        Share("Algorithm 1's products, 120 × 30 × 30", 2.0 * 120 * 30 * 30, peak, "GFLOP/s", () => labels.TransposeTimes(labels));

        // Each stored edge reads an index, and one cache line of a neighbour's row from anywhere in memory.
        Network network = new DcmmDesign(1_000_000, 5) { MeanDegree = 20 }.Draw(random).Draw(random);
        var block = new Dense(network.NodeCount, FloatTable.Lanes);
        random.FillNormal(block.Values);
        FloatTable scores = FloatTable.Of(block), sums = FloatTable.Zero(block.Rows, block.Columns);
        Share("Sparse product, 10,000,000 edges × 8", 2.0 * network.EdgeCount * (4 + 64), bandwidth, "GB/s", () => SparseFloatProduct.Into(sums, network.A, scores));
        Measure.Row("Normal draws", $"{Measure.Microseconds(() => random.FillNormal(product)):0.0} ns each", "");
        Measure.Row("Gamma draws of shape 1/3", $"{Measure.Microseconds(() => random.FillGamma(product, 1.0 / 3)):0.0} ns each", "");
    }

    private static void Share(string loop, double work, double peak, string unit, Action call)
    {
        double rate = work / Measure.Microseconds(call) / 1e3;
        Measure.Row(loop, $"{rate:0} {unit}", $"{100 * rate / peak:0}%");
    }

    [MethodImpl(Blas.Hot | MethodImplOptions.NoInlining)]
    private static double Chain(double seed)
    {
        Vector<double> x = new(seed), a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x;
        for (int round = 0; round < Rounds; round++)
        {
            a = Blas.Fma(a, x, x);
            b = Blas.Fma(b, x, x);
            c = Blas.Fma(c, x, x);
            d = Blas.Fma(d, x, x);
            e = Blas.Fma(e, x, x);
            f = Blas.Fma(f, x, x);
            g = Blas.Fma(g, x, x);
            h = Blas.Fma(h, x, x);
            i = Blas.Fma(i, x, x);
            j = Blas.Fma(j, x, x);
        }

        return Vector.Sum(a + b + c + d + e + f + g + h + i + j);
    }
}
