namespace Ssvh.Core.VertexHunting;

/// <summary>
/// Chooses the ridge λ = σ²/τ² on t = log b. In the linearised regression, with t ~ N(0, τ²I), each λ on a grid gets its
/// marginal likelihood with σ profiled out, times a half-Cauchy prior on τ; λ is the posterior mean on the log scale.
/// </summary>
internal sealed class TiltPenalty
{
    // The prior's median: b's entries differ by about 30%. The data overrule it when they can.
    private const double PriorScale = 0.3;
    private const int GridPoints = 48;
    private const double SmallestScale = 0.01, LargestScale = 3;

    private readonly Dense directions;
    private readonly double[] information, unpenalised, ridges, posterior;

    public TiltPenalty(TiltRegression regression)
    {
        TiltLinearisation linear = regression.Linearise();
        Dense matrix = linear.Information;
        var eigen = SymmetricEigen.Of(matrix);
        double floor = regression.InformationFloor();
        SymmetricEigen informed = eigen.Top(Math.Min(matrix.Rows - 1, eigen.Values.Count(value => value > floor)));
        directions = informed.Vectors;
        information = informed.Values;

        double[] pull = directions.TransposeTimes(linear.Score);
        double[] position = directions.TransposeTimes(regression.T);
        unpenalised = Vectors.Build(Rank, j => position[j] + (pull[j] / information[j]));
        int observations = (regression.Residuals.Rows - matrix.Rows) * regression.Residuals.Columns;
        double gain = Vectors.Build(Rank, j => pull[j] * (pull[j] / information[j])).Sum();
        double leastRss = Math.Max(regression.Rss - gain, 1e-6 * regression.Rss) * regression.Overdispersion();

        double lowestVariance = Math.Max(leastRss / Math.Max(observations, 1), 1e-300);
        double low = Math.Log(lowestVariance / (LargestScale * LargestScale));
        double high = Math.Log(Variance(double.PositiveInfinity) / (SmallestScale * SmallestScale));
        double[] logRidges = Vectors.Build(GridPoints, g => double.Lerp(low, high, g / (GridPoints - 1.0)));
        ridges = logRidges.Map(Math.Exp);
        posterior = Vectors.Softmax(ridges.Map(LogPosterior));
        Ridge = Math.Exp(Blas.Dot(posterior, logRidges));
        NoiseVariance = Variance(Ridge);

        double Variance(double ridge)
        {
            double sum = leastRss;
            for (int j = 0; j < Rank; j++)
            {
                sum += information[j] * unpenalised[j] * unpenalised[j] / (1 + (information[j] / ridge));
            }

            return Math.Max(sum / Math.Max(observations, 1), 1e-300);
        }

        double LogPosterior(double ridge)
        {
            double variance = Variance(ridge);
            double scale = Math.Sqrt(variance / ridge) / PriorScale;
            double value = -0.5 * observations * Math.Log(variance);
            for (int j = 0; j < Rank; j++)
            {
                value -= 0.5 * Math.Log(1 + (information[j] / ridge));
            }

            return value + Math.Log(scale / (1 + (scale * scale)));
        }
    }

    /// <summary>How many of b's K − 1 ratios the labels determine.</summary>
    public int Rank => information.Length;

    public double Ridge { get; }

    /// <summary>The variance of the noise along the simplex.</summary>
    public double NoiseVariance { get; }

    /// <summary>The degrees of freedom spent on t.</summary>
    public double Freedom => information.Sum(value => value / (value + Ridge));

    /// <summary>The minimiser of the linearised objective.</summary>
    public double[] Target(double ridge) =>
        directions.Times(Vectors.Build(Rank, j => unpenalised[j] * information[j] / (information[j] + ridge)));

    /// <summary>The posterior covariance of t, averaged over λ. Directions that the labels miss keep the prior's variance.</summary>
    public Dense Covariance()
    {
        int k = directions.Rows;
        double[] centre = Target(Ridge);
        Dense unseen = Dense.Identity(k).Centred().Minus(directions.Times(directions.Transpose()));
        Dense result = new Dense(k, k).Plus(unseen, PriorScale * PriorScale);
        for (int g = 0; g < GridPoints; g++)
        {
            var shift = new Dense(k, 1, Target(ridges[g]));
            Blas.Add(-1, centre, shift.Values);
            result.AddProduct(posterior[g], shift, shift.Transpose());
        }

        double[] variances = information.Map(value => Blas.Dot(posterior, ridges.Map(ridge => NoiseVariance / (value + ridge))));
        result.AddProduct(1, directions.ScaleColumns(variances), directions.Transpose());
        return result;
    }
}
