namespace Ssvh.Core.Networks;

/// <summary>A second reading of a network whose few heaviest edges would otherwise drown the rest.</summary>
internal static class DampedWeights
{
    private const int MostSampled = 100_000;

    /// <summary>The same problem with each weight w as log(1 + w / median); null unless the weights' deviation exceeds their mean.</summary>
    public static NetworkInput? Of(NetworkInput input)
    {
        Network network = input.Network;
        SparseMatrix a = network.A;
        if (a.Values is not { } weights || Blas.Sum(network.SquaredDegrees) / network.Volume <= 2 * network.Volume / a.Count)
        {
            return null;
        }

        double median = weights.At(HuntingCloud.Evenly(Vectors.Indices(a.Count), MostSampled)).Quantile(0.5);
        var damped = new SparseMatrix(a.Rows, a.Columns, a.Starts, a.Indices, Vectors.Build(a.Count, at => Math.Log(1 + Math.Max(weights[at] / median, 1e-6))));
        return new(new Network(damped, null, []), input.Labels, input.Rows, input.ClassNames);
    }
}
