namespace Ssvh.Core.Sampling;

/// <summary>Walker's alias method: draws an index in proportion to fixed weights in constant time.</summary>
internal sealed class AliasTable
{
    private readonly double[] keep;
    private readonly int[] alias;

    public AliasTable(ReadOnlySpan<double> weights)
    {
        Total = Blas.Sum(weights);
        keep = weights.ToArray().Scaled(Total > 0 ? weights.Length / Total : 0);
        alias = Vectors.Indices(weights.Length);
        Stack<int> light = new(), heavy = new();
        for (int i = 0; i < keep.Length; i++)
        {
            (keep[i] < 1 ? light : heavy).Push(i);
        }

        while (light.Count > 0 && heavy.Count > 0)
        {
            int small = light.Pop(), large = heavy.Pop();
            alias[small] = large;
            keep[large] -= 1 - keep[small];
            (keep[large] < 1 ? light : heavy).Push(large);
        }
    }

    public double Total { get; }

    public int Next(RandomSource random)
    {
        int index = random.NextInt(keep.Length);
        return random.NextUniform() < keep[index] ? index : alias[index];
    }
}
