using System.Runtime.CompilerServices;

namespace Ssvh.Core.VertexHunting;

/// <summary>The normal density of a point z about V′w, as a function of weights w that sum to 1 but may be negative.</summary>
internal sealed class NoisyPlane
{
    private readonly Dense vertices;
    private readonly Dense gram;
    private readonly double logPeak;
    private readonly double[] residual;
    private readonly double[] scratch;

    private NoisyPlane(Dense vertices, Dense noisePrecision, double logNoise, Dense covariance, double logCovariance)
    {
        int k = vertices.Rows;
        this.vertices = vertices;
        NoisePrecision = noisePrecision;
        Covariance = covariance;
        logPeak = -logNoise / 2;
        LogVolume = (logCovariance + ((k - 1) * Math.Log(2 * Math.PI))) / 2;
        Dense weighted = vertices.Centred().Times(noisePrecision);
        gram = weighted.Times(vertices.Centred().Transpose());
        Slopes = covariance.Times(weighted);
        Intercepts = Slopes.Times(vertices.ColumnMeans()).Map(atCentre => (1.0 / k) - atCentre);
        residual = new double[vertices.Columns];
        scratch = new double[vertices.Columns];
    }

    public Dense NoisePrecision { get; }

    /// <summary>The covariance of the nearest weights about the true ones; K×K, of rank K − 1.</summary>
    public Dense Covariance { get; }

    /// <summary>The logarithm of the density's integral over the first K − 1 weights, relative to its peak.</summary>
    public double LogVolume { get; }

    /// <summary>The nearest weights are Slopes · z + Intercepts.</summary>
    public Dense Slopes { get; }

    public double[] Intercepts { get; }

    /// <summary>Null if the simplex is flat.</summary>
    public static NoisyPlane? Of(SimplexParameters parameters)
    {
        int k = parameters.K;
        Dense noise = parameters.Factors.Transpose().Gram();
        noise.AddToDiagonal(Math.Exp(2 * parameters.LogNoise));
        if (Cholesky.Invert(noise) is not var (precision, logNoise))
        {
            return null;
        }

        // A step along edge j moves weight from the last vertex to vertex j.
        Dense steps = Dense.Identity(k).SliceColumns(0, k - 1);
        steps.SetRow(k - 1, Vectors.Filled(k - 1, -1));
        Dense edges = parameters.Vertices.TransposeTimes(steps);
        if (Cholesky.Invert(edges.TransposeTimes(precision.Times(edges))) is not var (covariance, logInformation))
        {
            return null;
        }

        return new(parameters.Vertices, precision, logNoise, steps.Times(covariance).Times(steps.Transpose()), -logInformation);
    }

    /// <summary>Writes the weights at which the density peaks, and returns its logarithm there, less that of (2π)^(−r/2).</summary>
    [MethodImpl(Blas.Hot)]
    public double Project(ReadOnlySpan<double> point, Span<double> nearest)
    {
        Intercepts.CopyTo(nearest);
        Blas.AddProduct(1, Slopes.Values, Slopes.Rows, point, nearest);
        if (point.Length < nearest.Length)
        {
            // On K − 1 axes every point lies in the plane.
            return logPeak;
        }

        Array.Clear(residual);
        Blas.AddTransposeProduct(vertices.Values, vertices.Rows, nearest, residual);
        Blas.Add(-1, point, residual);
        Array.Clear(scratch);
        Blas.AddProduct(1, NoisePrecision.Values, NoisePrecision.Rows, residual, scratch);
        return logPeak - (Blas.Dot(residual, scratch) / 2);
    }

    /// <summary>The slope of the log density at some weights.</summary>
    public double[] Pull(double[] nearest, double[] weights) => gram.Times(Vectors.Build(nearest.Length, j => nearest[j] - weights[j]));

    /// <summary>The squared distance between two sets of weights, in units of the noise.</summary>
    public double Squares(double[] nearest, double[] weights)
    {
        double[] pull = Pull(nearest, weights);
        return Blas.Dot(pull, nearest) - Blas.Dot(pull, weights);
    }

    /// <summary><see cref="Squares"/> for each vertex.</summary>
    [MethodImpl(Blas.Hot)]
    public void SquaresToVertices(ReadOnlySpan<double> nearest, Span<double> squares)
    {
        squares.Clear();
        Blas.AddProduct(1, gram.Values, gram.Rows, nearest, squares);
        double own = Blas.Dot(nearest, squares);
        for (int j = 0; j < squares.Length; j++)
        {
            squares[j] = own - (2 * squares[j]) + gram[j, j];
        }
    }
}
