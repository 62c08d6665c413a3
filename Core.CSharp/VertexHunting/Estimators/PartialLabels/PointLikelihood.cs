using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Ssvh.Core.VertexHunting;

/// <summary>The likelihood of a point and its label under fixed parameters, with its weights integrated out. One instance a thread.</summary>
internal sealed class PointLikelihood
{
    // Small chances that a label is wrong, or that a point is no mixture at all, keep one such from ruling the fit.
    private const double WrongLabelChance = 0.01;
    private const double OutlierChance = 0.001;

    // Outliers are taken as normal, with this many times the cloud's variance.
    private const double OutlierSpread = 9;

    // Beyond these the approximate integral fails, or the faces cannot be seen.
    private const double LeastConcentration = 0.02;
    private const double MostConcentration = 50;

    private readonly SimplexParameters parameters;
    private readonly int k;
    private readonly double[] concentrations;
    private readonly double[] b;
    private readonly NoisyPlane plane;
    private readonly WeightPosterior free;
    private readonly WeightPosterior confined;
    private readonly Dense noCuts;
    private readonly double[] outlierPrecisions;
    private readonly double[] nearest;
    private readonly double[] chances;
    private readonly double pureChance;
    private readonly double logMixed;
    private readonly double[] mixedByConcentration;
    private readonly Dense biasInSquares;
    private readonly double logPure;
    private readonly double logOutlier;

    private PointLikelihood(SimplexParameters parameters, NoisyPlane plane, double[] variances)
    {
        this.parameters = parameters;
        this.plane = plane;
        k = parameters.K;
        concentrations = parameters.LogConcentrations.Map(Math.Exp);
        b = parameters.LogB.Map(Math.Exp);
        TruncatedPower[] powers = [.. concentrations.Select(a => new TruncatedPower(a))];
        free = new(powers, plane.Covariance);
        confined = new(powers, plane.Covariance);
        noCuts = new Dense(k, 0);
        nearest = new double[k];
        chances = new double[k + 3];
        pureChance = parameters.PureChance;
        double logDirichlet = SpecialFunctions.GammaLn(concentrations.Sum()) - concentrations.Sum(SpecialFunctions.GammaLn);
        double[] noise = plane.Covariance.Diagonal();
        Bias = PropagationBias.Of(concentrations, noise);
        logMixed = Math.Log(1 - pureChance) + logDirichlet + plane.LogVolume - Bias;

        // The bias depends on V and the noise through the plane's covariance, so its slope acts as a change in ww′ would.
        double[] biasByNoise = PropagationBias.Slopes(noise, moved => PropagationBias.Of(concentrations, moved));
        biasInSquares = plane.Covariance.Gram(Vectors.Build(k, j => -2 * biasByNoise[j] / noise[j]));
        double[] biasByConcentration = PropagationBias.Slopes(concentrations, moved => PropagationBias.Of(moved, noise));
        double digammaOfSum = SpecialFunctions.DiGamma(concentrations.Sum());
        mixedByConcentration = Vectors.Build(
            k, j => (concentrations[j] * (digammaOfSum - SpecialFunctions.DiGamma(concentrations[j]))) - biasByConcentration[j]);
        logPure = Math.Log(pureChance / k);
        outlierPrecisions = variances.Map(variance => 1 / (OutlierSpread * variance));
        logOutlier = Math.Log(OutlierChance) + (outlierPrecisions.Sum(Math.Log) / 2);
    }

    /// <summary>What is taken off each mixed point's log density, for the error of the integral.</summary>
    public double Bias { get; }

    /// <summary>The chance that the last point's label is wrong, given the point.</summary>
    public double WrongLabel { get; private set; }

    /// <summary>Null for parameters that are out of range, or whose simplex is flat. The variances are the cloud's along its axes.</summary>
    public static PointLikelihood? Of(SimplexParameters parameters, double[] variances)
    {
        bool inRange = parameters.LogConcentrations.Map(Math.Exp).All(a => a is > LeastConcentration and < MostConcentration);
        return inRange && NoisyPlane.Of(parameters) is { } plane ? new(parameters, plane, variances) : null;
    }

    /// <summary>Adds the point's expectations to the sums, and returns its log likelihood up to a constant.</summary>
    [MethodImpl(Blas.Hot)]
    public double Add(ReadOnlySpan<double> point, LabelRegion? region, ExpectedSums sums)
    {
        // The point is an outlier, a mixture with a wrong label or none, a mixture that fits its label, or at one of the vertices.
        const int Outlier = 0, Free = 1, Confined = 2, FirstVertex = 3;
        double logUnconfined = region is null ? 0 : Math.Log(WrongLabelChance) + region.LogVolume;
        double logPeak = plane.Project(point, nearest);
        double[]? exact = region is { Label.IsExact: true } ? PaperObjects.Tilt(new Dense(1, k, region.Centre), b).Values : null;

        chances[Outlier] = logOutlier + (region?.LogVolume ?? 0) - (OutlierSquares(point) / 2);
        chances[Free] = logUnconfined + logPeak + logMixed + free.Solve(nearest, noCuts);
        chances[Confined] = double.NegativeInfinity;
        if (exact is not null)
        {
            chances[Confined] = logPeak - (plane.Squares(nearest, exact) / 2);
        }
        else if (region is not null)
        {
            chances[Confined] = logPeak + logMixed + confined.Solve(nearest, region.Cuts.ScaleRows(b.Map(entry => 1 / entry)));
        }

        Span<double> atVertices = chances.AsSpan(FirstVertex);
        plane.SquaresToVertices(nearest, atVertices);
        for (int j = 0; j < k; j++)
        {
            bool agrees = exact is null && region is not null && region.AllowsPure[j];
            atVertices[j] = (agrees ? 0 : logUnconfined) + logPeak + logPure - (atVertices[j] / 2);
        }

        double logLikelihood = Normalise(chances);
        sums.AddPoint(point, 1 - chances[Outlier]);
        sums.AddMixture(point, free, chances[Free]);
        sums.AddVertices(point, atVertices);
        if (exact is not null)
        {
            sums.AddExact(point, exact, plane.Pull(nearest, exact), chances[Confined]);
        }
        else if (region is not null)
        {
            sums.AddMixture(point, confined, chances[Confined]);
        }

        WrongLabel = chances[Free];
        for (int j = 0; region is not null && j < k; j++)
        {
            WrongLabel += exact is null && region.AllowsPure[j] ? 0 : atVertices[j];
        }

        return logLikelihood;
    }

    /// <summary>The gradient of the log likelihood of the points in the sums. It is the expected gradient had their weights been seen.</summary>
    public SimplexParameters Gradient(ExpectedSums sums)
    {
        Dense vertices = parameters.Vertices;
        Dense precision = plane.NoisePrecision;
        Dense unexplained = sums.WeightsByPoints.Minus(sums.WeightSquares.Plus(biasInSquares, sums.Mixed).Times(vertices));
        Dense residualSquares = sums.PointSquares.Minus(sums.WeightsByPoints.TransposeTimes(vertices)).Minus(vertices.TransposeTimes(unexplained));
        Dense byCovariance = precision.Times(residualSquares).Times(precision).Plus(precision, -sums.Count);
        return new(
            unexplained.Times(precision),
            byCovariance.Times(parameters.Factors),
            Math.Exp(2 * parameters.LogNoise) * byCovariance.Diagonal().Sum(),
            Vectors.Build(k, j => (concentrations[j] * sums.LogWeights[j]) + (sums.Mixed * mixedByConcentration[j])),
            sums.TiltSlope,
            sums.Pure - (pureChance * (sums.Pure + sums.Mixed)));
    }

    /// <summary>Draws points from the model, each with a label like the one given or with none, and adds them to the sums.</summary>
    public void AddDraws(LabelRegion?[] like, ExpectedSums sums, RandomSource random)
    {
        (Dense points, Dense shares) = parameters.Draw(like.Length, random);
        for (int i = 0; i < like.Length; i++)
        {
            Add(points.Row(i), like[i] is { } region ? new LabelRegion(region.Describe(shares.Row(i), random)) : null, sums);
        }
    }

    // Turns logarithms into shares of their total, whose logarithm it returns.
    private static double Normalise(double[] logs)
    {
        const double Negligible = -25;
        double top = logs[Blas.ArgMax(logs)];
        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] = logs[i] - top < Negligible ? 0 : Math.Exp(logs[i] - top);
        }

        double total = Blas.Sum(logs);
        Blas.Scale(logs, 1 / total);
        return top + Math.Log(total);
    }

    private double OutlierSquares(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int j = 0; j < point.Length; j++)
        {
            sum += point[j] * point[j] * outlierPrecisions[j];
        }

        return sum;
    }
}
