using MathNet.Numerics.Distributions;

namespace Ssvh.Core.VertexHunting;

/// <summary>The delta method: the regression's own variance, a coordinate at a time, plus what V̂ inherits from b̂.</summary>
internal static class RefinedIntervals
{
    /// <summary><paramref name="covariance"/> is that of log b, and <paramref name="freedom"/> is what the fit leaves of all N·d coordinates.</summary>
    public static FitUncertainty Of(VertexFit fit, TiltRegression regression, Dense covariance, double freedom)
    {
        int k = fit.V.Rows, d = fit.V.Columns;
        double perCoordinate = freedom / d;
        double quantile = Quantile(Math.Max(perCoordinate, 1));
        double[] leverage = regression.Leverages();
        var sensitivities = new Dense(k * d, k);
        for (int j = 0; j < k; j++)
        {
            regression.Sensitivity(j).Values.CopyTo(sensitivities.Column(j));
        }

        double[] inherited = QuadraticForms(sensitivities, covariance);
        double[] noise = Vectors.Build(d, j => Blas.Dot(regression.Residuals.Column(j), regression.Residuals.Column(j)) / perCoordinate);
        var error = Dense.Build(k, d, (i, j) => Math.Sqrt((leverage[i] * noise[j]) + inherited[(j * k) + i]));
        var vertices = new Intervals(fit.V, error, fit.V.Plus(error, -quantile), fit.V.Plus(error, quantile));
        return new(vertices, fit.BIdentified == true ? OfB([.. fit.B!], covariance, quantile) : null);
    }

    // Intervals on the log scale keep b's limits positive.
    private static Intervals OfB(double[] b, Dense covariance, double quantile)
    {
        int k = b.Length;
        double[] relative = QuadraticForms(Dense.Build(k, k, (i, j) => (i == j ? 1 : 0) - (b[j] * b[j])), covariance).Map(Math.Sqrt);
        return new(
            new Dense(k, 1, b),
            Dense.Build(k, 1, (i, _) => b[i] * relative[i]),
            Dense.Build(k, 1, (i, _) => b[i] * Math.Exp(-quantile * relative[i])),
            Dense.Build(k, 1, (i, _) => Math.Min(1, b[i] * Math.Exp(quantile * relative[i]))));
    }

    private static double[] QuadraticForms(Dense rows, Dense matrix)
    {
        Dense products = rows.Times(matrix);
        Blas.Multiply(products.Values, rows.Values, products.Values);
        return products.RowSums().Map(value => Math.Max(value, 0));
    }

    private static double Quantile(double freedom) => StudentT.InvCDF(0, 1, Math.Min(freedom, 1e4), 0.975);
}
