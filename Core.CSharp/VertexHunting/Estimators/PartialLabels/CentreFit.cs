using MathNet.Numerics.Distributions;

namespace Ssvh.Core.VertexHunting;

/// <summary>
/// The fit for exact labels, with each label read as the mean of the compositions that it allows. A label's weight is 1 over
/// the variance of those compositions plus that of the fit's own errors, so exact labels count for most.
/// </summary>
internal static class CentreFit
{
    // The variance of a share's error that is assumed until labels have been held out, and the least that is believed.
    private const double UsualError = 0.03 * 0.03;
    private const double LeastError = 0.001 * 0.001;

    // Labels whose shares vary by more than this, as orders' do, leave the scale of the compositions a guess.
    private const double WideSpread = 0.08 * 0.08;

    /// <summary><paramref name="why"/> says why the shape is not fitted.</summary>
    public static VertexFit Of(PointCloud cloud, LabelRegion[] regions, string why, CancellationToken cancellation)
    {
        Dense centres = Dense.Build(regions.Length, cloud.K, (i, k) => regions[i].Centre[k]);
        InputException.ThrowUnless(
            new ThinQr(centres).Rank == cloud.K,
            $"the labels cannot identify the fit: {why}, and they do not tell the K = {cloud.K} classes apart; label points of more kinds");

        double[] spreads = [.. regions.Select(region => region.Spread)];
        VertexFit Fit(PointCloud exact) => AutoEstimator.FitScreened(exact, cancellation);
        PointCloud first = Weighted(cloud, centres, spreads, UsualError);
        HeldOutShares? heldOut = new CrossValidation(first, Fit(first), Fit, cancellation).HoldOut();
        double error = heldOut is null ? UsualError : ErrorVariance(heldOut.Errors, spreads.At(heldOut.Labels));
        VertexFit fit = Fit(Weighted(cloud, centres, spreads, error));

        // A fit is no better than the labels that count for most in it.
        double variance = 1 / spreads.Average(spread => 1 / (error + spread));
        double[]? halfWidths = null;
        if (heldOut is not null)
        {
            halfWidths = Vectors.Filled(cloud.K, StudentT.InvCDF(0, Math.Sqrt(variance), heldOut.Labels.Length, (1 + CompositionErrors.Level) / 2));
        }

        if (spreads.Count(spread => spread < WideSpread) < cloud.K)
        {
            fit = fit.Warn($"the labels cannot identify the vertices, since {why}: the compositions' order may hold, but not their scale. "
                + $"Give the shares, or narrow ranges, of at least {cloud.K + 1} points");
        }

        return fit with
        {
            Reason = $"{why}, so each label was read as the mean of the compositions that it allows",
            Uncertainty = null,
            Partial = new(null, halfWidths, []),
        };
    }

    /// <summary>The variance that, added to each label's spread, makes the mean squared standardised error 1. An error is a row.</summary>
    internal static double ErrorVariance(Dense errors, double[] spreads)
    {
        double[] squares = errors.RowSquares().Scaled(1.0 / errors.Columns);
        double Excess(double variance) => Enumerable.Range(0, squares.Length).Average(i => squares[i] / (variance + spreads[i])) - 1;
        return Excess(LeastError) <= 0 ? LeastError : MathNet.Numerics.RootFinding.Bisection.FindRoot(Excess, LeastError, 1, 1e-9, 200);
    }

    private static PointCloud Weighted(PointCloud cloud, Dense centres, double[] spreads, double error)
    {
        double[] precisions = cloud.Precisions?.ToArray() ?? Vectors.Filled(cloud.X.Rows, 1);
        for (int i = 0; i < spreads.Length; i++)
        {
            precisions[cloud.PartiallyLabelledRows[i]] *= error / (error + spreads[i]);
        }

        return new(cloud.X, [.. cloud.PartiallyLabelledRows], centres, precisions, cloud.ClassNames);
    }
}
