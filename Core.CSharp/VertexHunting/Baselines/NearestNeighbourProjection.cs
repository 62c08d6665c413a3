namespace Ssvh.Core.VertexHunting;

/// <summary>
/// KNN-SP (Ke and Jin 2023): replace each point by the mean of its nearest neighbours on the leading K − 1 axes, then run
/// successive projection. It needs that many points at every vertex and costs O(n²K).
/// </summary>
public sealed record NearestNeighbourProjection : IVertexHunter
{
    /// <summary>The points in each mean, itself included; by default n / 10K.</summary>
    public int? Neighbours { get; init; }

    /// <inheritdoc/>
    public VertexFit Fit(PointCloud cloud, CancellationToken cancellation = default)
    {
        var near = new Neighbourhoods(cloud, cancellation);
        int n = near.Points.Rows;
        int count = Neighbours ?? Math.Max(1, n / (10 * cloud.K));
        InputException.ThrowUnless(count >= 1 && count < n, $"received {count} neighbours; from 1 to {n - 1} are possible");
        var smallest = new PriorityQueue<int, double>();
        return near.Hunt("knn-sp", near.Average(CountedRadius, cancellation).Means);

        double CountedRadius(double[] distances)
        {
            smallest.Clear();
            double radius = double.PositiveInfinity;
            foreach (double distance in distances)
            {
                if (smallest.Count < count)
                {
                    smallest.Enqueue(0, -distance);
                }
                else if (distance < radius)
                {
                    smallest.EnqueueDequeue(0, -distance);
                }

                if (smallest.Count == count && smallest.TryPeek(out _, out double top))
                {
                    radius = -top;
                }
            }

            return radius;
        }
    }
}
