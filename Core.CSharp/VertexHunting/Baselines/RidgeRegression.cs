namespace Ssvh.Core.VertexHunting;

/// <summary>Ridge regression of the labels on the points, with the penalty that has the least leave-one-out error.</summary>
internal sealed record RidgeRegression(bool Standardize = false) : IVertexHunter
{
    // From 10⁻⁷ to 100 times the cloud's total variance, in half decades.
    private static readonly double[] Penalties = Vectors.Build(19, step => Math.Pow(10, (step / 2.0) - 7));

    public VertexFit Fit(PointCloud cloud, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var calibration = new InverseCalibration(cloud, Standardize);
        Dense scores = calibration.Scores;
        Dense labels = cloud.Pi.Centred();
        Dense squaredScores = scores.Map(score => score * score);
        Dense products = scores.TransposeTimes(labels);
        double best = Penalties.MinBy(LeaveOneOutError);
        return calibration.ToFit("ridge", products.ScaleRows(Inverses(best)), $"a penalty of {Wording.Number(best)} had the least leave-one-out error");

        double[] Inverses(double penalty) => squaredScores.ColumnSums().Map(squares => 1 / (squares + penalty));

        // Leaving a point out divides its residual by 1 less its leverage, of which the intercept has 1/N.
        double LeaveOneOutError(double penalty)
        {
            double[] inverses = Inverses(penalty);
            Dense residuals = labels.Minus(scores.Times(products.ScaleRows(inverses)));
            return residuals.ScaleRows(squaredScores.Times(inverses).Map(leverage => 1 / (1 - (1.0 / cloud.N) - leverage))).SumOfSquares();
        }
    }
}
