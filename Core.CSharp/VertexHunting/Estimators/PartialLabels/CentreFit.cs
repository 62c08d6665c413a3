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
        int[] all = Vectors.Indices(regions.Length);
        int[] narrow = Vectors.Where(regions.Length, i => regions[i].Spread < WideSpread);
        var used = new Labels(cloud, regions, all);
        InputException.ThrowUnless(
            used.SpanClasses,
            $"the labels cannot identify the fit: {why}, and they do not tell the K = {cloud.K} classes apart; label points of more kinds");

        var narrowOnly = new Labels(cloud, regions, narrow);
        double? error = used.HeldOutVariance(narrowOnly.SpanClasses ? narrow : all, cancellation);
        string reason = $"{why}, so each label was read as the mean of the compositions that it allows";
        if (narrowOnly.SpanClasses && narrow.Length < all.Length && narrowOnly.HeldOutVariance(narrow, cancellation) is { } without && without < error)
        {
            used = narrowOnly;
            error = without;
            reason += $"; the {all.Length - narrow.Length} that say least were left out, since they raised the held-out error";
        }

        VertexFit fit = AutoEstimator.FitScreened(used.Weighted(error ?? UsualError), cancellation);
        if (!narrowOnly.SpanClasses)
        {
            fit = fit.Warn($"the labels cannot identify the vertices, since {why}: the compositions' order may hold, but not their scale. "
                + $"Give the shares, or narrow ranges, of at least {cloud.K + 1} points");
        }

        double[]? halfWidths = error is { } variance ? Vectors.Filled(cloud.K, used.HalfWidth(variance)) : null;
        return fit with { Reason = reason, Uncertainty = null, Partial = new(null, halfWidths, []) };
    }

    /// <summary>The variance that, added to each label's spread, makes the mean squared standardised error 1. An error is a row.</summary>
    internal static double ErrorVariance(Dense errors, double[] spreads)
    {
        double[] squares = errors.RowSquares().Scaled(1.0 / errors.Columns);
        double Excess(double variance) => Enumerable.Range(0, squares.Length).Average(i => squares[i] / (variance + spreads[i])) - 1;
        return Excess(LeastError) <= 0 ? LeastError : MathNet.Numerics.RootFinding.Bisection.FindRoot(Excess, LeastError, 1, 1e-9, 200);
    }

    /// <summary>Some of a cloud's labels, by their places among them all.</summary>
    private sealed record Labels(PointCloud Cloud, LabelRegion[] Regions, int[] Places)
    {
        public bool SpanClasses => Places.Length >= Cloud.K && new ThinQr(Centres).Rank == Cloud.K;

        private Dense Centres => Dense.Build(Places.Length, Cloud.K, (i, k) => Regions[Places[i]].Centre[k]);

        public PointCloud Weighted(double error)
        {
            double[] precisions = Cloud.Precisions?.ToArray() ?? Vectors.Filled(Cloud.X.Rows, 1);
            foreach (int place in Places)
            {
                precisions[Cloud.PartiallyLabelledRows[place]] *= error / (error + Regions[place].Spread);
            }

            return new(Cloud.X, Array.ConvertAll(Places, place => Cloud.PartiallyLabelledRows[place]), Centres, precisions, Cloud.ClassNames);
        }

        /// <summary>The variance of the fit's own errors at the scored labels; null if none of them can be held out.</summary>
        public double? HeldOutVariance(int[] scored, CancellationToken cancellation)
        {
            VertexFit Fit(PointCloud exact) => AutoEstimator.FitScreened(exact, cancellation);
            PointCloud weighted = Weighted(UsualError);
            if (new CrossValidation(weighted, Fit(weighted), Fit, cancellation).HoldOut() is not { } heldOut)
            {
                return null;
            }

            int[] places = Array.ConvertAll(heldOut.Labels, label => Places[label]);
            int[] kept = Vectors.Where(places.Length, i => Array.BinarySearch(scored, places[i]) >= 0);
            return kept.Length == 0 ? null : ErrorVariance(heldOut.Errors.SelectRows(kept), Array.ConvertAll(kept, i => Regions[places[i]].Spread));
        }

        // The labels' own spread hides some of the error. That of narrow ranges averages out, and that of orders does not.
        public double HalfWidth(double error)
        {
            double spread = (1 / Places.Average(place => 1 / (error + Regions[place].Spread))) - error;
            double variance = error + (spread < WideSpread ? spread * Cloud.K / Places.Length : spread);
            return StudentT.InvCDF(0, Math.Sqrt(variance), Math.Min(Places.Length, 1e4), (1 + CompositionErrors.Level) / 2);
        }
    }
}
