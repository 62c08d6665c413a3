using System.Runtime.CompilerServices;

namespace Ssvh.Core.Sampling;

/// <summary>Normal draws by Marsaglia and Tsang's ziggurat of 256 layers of equal area.</summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088, LayerArea = 0.004928673233974658;
    private static readonly double[] Edges = BuildEdges();
    private static readonly double[] Heights = Edges.Map(Density);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Next(ref Xoshiro source)
    {
        double[] edges = Edges;
        while (true)
        {
            ulong bits = source.Next();
            int layer = (int)(bits & (Layers - 1));
            double x = ((long)bits >> 11) * (1.0 / (1L << 52)) * edges[layer];
            if (Math.Abs(x) < edges[layer + 1])
            {
                return x;
            }

            x = OutsideRectangle(x, layer, source.Next());
            if (!double.IsNaN(x))
            {
                return x;
            }
        }
    }

    // Takes a seed, not the caller's generator, which could otherwise not stay in registers. NaN means rejected.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double OutsideRectangle(double x, int layer, ulong seed)
    {
        if (layer > 0)
        {
            double height = double.Lerp(Heights[layer], Heights[layer + 1], (long)(seed >> 11) * (1.0 / (1L << 53)));
            return height < Density(x) ? x : double.NaN;
        }

        for (var source = new Xoshiro(seed, 0); ;)
        {
            double beyond = -Math.Log(source.NextUniform()) / TailStart;
            if (-2 * Math.Log(source.NextUniform()) > beyond * beyond)
            {
                return Math.CopySign(TailStart + beyond, x);
            }
        }
    }

    private static double Density(double x) => Math.Exp(-0.5 * x * x);

    private static double[] BuildEdges()
    {
        var edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Density(TailStart), TailStart);
        for (int i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log((LayerArea / edges[i - 1]) + Density(edges[i - 1])));
        }

        return edges;
    }
}
