using System.Runtime.CompilerServices;

namespace Ssvh.Core.VertexHunting;

/// <summary>Sums over points z of what their unseen weights w are expected to be. Each account of a point is weighted by its chance.</summary>
internal sealed class ExpectedSums(int k, int axes)
{
    /// <summary>The points that are not outliers.</summary>
    public double Count { get; private set; }

    /// <summary>Those of them with Dirichlet weights.</summary>
    public double Mixed { get; private set; }

    /// <summary>Those of them at a vertex.</summary>
    public double Pure { get; private set; }

    /// <summary>Σ zz′.</summary>
    public Dense PointSquares { get; } = new(axes, axes);

    /// <summary>Σ wz′.</summary>
    public Dense WeightsByPoints { get; } = new(k, axes);

    /// <summary>Σ ww′.</summary>
    public Dense WeightSquares { get; } = new(k, k);

    /// <summary>Σ log w over the mixed points.</summary>
    public double[] LogWeights { get; } = new double[k];

    /// <summary>The log likelihood's slope in log b.</summary>
    public double[] TiltSlope { get; } = new double[k];

    public void AddPoint(ReadOnlySpan<double> point, double chance)
    {
        Count += chance;
        AddOuter(PointSquares, chance, point, point);
    }

    [MethodImpl(Blas.Hot)]
    public void AddMixture(ReadOnlySpan<double> point, WeightPosterior posterior, double chance)
    {
        if (chance == 0)
        {
            return;
        }

        Mixed += chance;
        AddWeights(point, posterior.Mean, chance);
        Blas.Add(chance, posterior.Covariance.Values, WeightSquares.Values);
        posterior.AddTiltSlope(chance, TiltSlope);
        for (int j = 0; j < k; j++)
        {
            LogWeights[j] += chance * posterior.MeanLog(j);
        }
    }

    [MethodImpl(Blas.Hot)]
    public void AddVertices(ReadOnlySpan<double> point, ReadOnlySpan<double> chances)
    {
        AddOuter(WeightsByPoints, 1, chances, point);
        for (int j = 0; j < k; j++)
        {
            Pure += chances[j];
            WeightSquares[j, j] += chances[j];
        }
    }

    /// <summary>Weights that an exact label and b fix, with the log density's slope in them.</summary>
    public void AddExact(ReadOnlySpan<double> point, double[] weights, double[] pull, double chance)
    {
        AddWeights(point, weights, chance);
        double average = Blas.Dot(weights, pull);
        for (int j = 0; j < k; j++)
        {
            TiltSlope[j] += chance * weights[j] * (pull[j] - average);
        }
    }

    [MethodImpl(Blas.Hot)]
    private static void AddOuter(Dense sum, double scale, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (int j = 0; j < right.Length; j++)
        {
            Span<double> column = sum.Column(j);
            double factor = scale * right[j];
            for (int i = 0; i < column.Length; i++)
            {
                column[i] += factor * left[i];
            }
        }
    }

    private void AddWeights(ReadOnlySpan<double> point, double[] weights, double chance)
    {
        AddOuter(WeightsByPoints, chance, weights, point);
        AddOuter(WeightSquares, chance, weights, weights);
    }
}
