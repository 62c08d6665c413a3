namespace Ssvh.Core.VertexHunting;

/// <summary>
/// The mean amount by which <see cref="WeightPosterior"/> overstates a point's log density. It is a few hundredths where noise hides
/// the simplex and nothing where it does not, but over many points it would favour a small simplex in much noise.
/// </summary>
internal static class PropagationBias
{
    private const double Step = 1e-5;

    /// <summary>
    /// The leading term for large α, which the factors' skewness gives: (K − 1) r³ / 3KΣα, where r is the noise's share of
    /// a weight's variance. For small α it is too large, which errs on the side where the integral is stable.
    /// </summary>
    public static double Of(double[] concentrations, double[] noiseVariances)
    {
        int k = concentrations.Length;
        double total = concentrations.Sum();
        double cubes = 0;
        for (int j = 0; j < k; j++)
        {
            double mean = concentrations[j] / total;
            cubes += mean * Math.Pow(noiseVariances[j] / (noiseVariances[j] + (mean * (1 - mean) / (total + 1))), 3);
        }

        return cubes * (k - 1) / (3 * k * total);
    }

    /// <summary>The bias's slope in the logarithm of each entry of one of its arguments.</summary>
    public static double[] Slopes(double[] argument, Func<double[], double> bias) => Vectors.Build(argument.Length, j =>
    {
        double[] moved = [.. argument];
        moved[j] *= 1 + Step;
        return (bias(moved) - bias(argument)) / Step;
    });
}
