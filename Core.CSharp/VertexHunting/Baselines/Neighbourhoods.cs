namespace Ssvh.Core.VertexHunting;

/// <summary>A cloud on its leading K − 1 axes, for the methods that denoise a point by averaging it with its neighbours.</summary>
internal sealed class Neighbourhoods
{
    // All pairs are compared, so a larger cloud is sampled.
    private const int MostPoints = 20_000;
    private readonly PrincipalAxes axes;
    private readonly double[] squares;
    private readonly int k;
    private readonly bool sampled;

    public Neighbourhoods(PointCloud cloud, CancellationToken cancellation)
    {
        k = cloud.K;
        sampled = cloud.X.Rows > MostPoints;
        axes = PrincipalAxes.OfSimplex(cloud.X, cloud.K, cancellation);
        Points = axes.Reduce(sampled ? cloud.X.SelectRows(new RandomSource(0x4E42).Choose(MostPoints, cloud.X.Rows)) : cloud.X);
        squares = Points.RowSquares();
    }

    public Dense Points { get; }

    /// <summary>The largest distance of a point from the mean.</summary>
    public double Extent => Math.Sqrt(squares.Max());

    /// <summary>Each point's average over the ball whose squared radius a rule picks from its squared distances, and the ball's count.</summary>
    public (Dense Means, double[] Counts) Average(Func<double[], double> squaredRadius, CancellationToken cancellation)
    {
        var means = new Dense(Points.Rows, Points.Columns);
        var counts = new double[Points.Rows];
        var distances = new double[Points.Rows];
        double rounding = 1e-14 * squares.Max();
        for (int i = 0; i < Points.Rows; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            squares.CopyTo(distances, 0);
            Blas.Scale(distances, 1, squares[i]);
            Blas.AddProduct(-2, Points.Values, Points.Rows, Points.Row(i), distances);
            double limit = squaredRadius(distances) + rounding;
            for (int j = 0; j < distances.Length; j++)
            {
                distances[j] = distances[j] <= limit ? 1 : 0;
            }

            counts[i] = Blas.Sum(distances);
            means.SetRow(i, Points.TransposeTimes(distances).Scaled(1 / counts[i]));
        }

        return (means, counts);
    }

    public VertexFit Hunt(string method, Dense denoised)
    {
        var fit = new VertexFit(method, axes.Restore(denoised.SelectRows(SuccessiveProjection.ChooseAffine(denoised, k))));
        return sampled ? fit.Warn($"{method} compares all pairs, so it used a sample of {MostPoints} points") : fit;
    }
}
