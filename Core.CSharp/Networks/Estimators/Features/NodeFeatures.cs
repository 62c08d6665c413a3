namespace Ssvh.Core.Networks;

/// <summary>What is known of the nodes besides their edges, scaled and reduced to its leading directions.</summary>
internal sealed class NodeFeatures
{
    private const int Widest = 128, MostEntries = 64_000_000, MostSampled = 20_000, SmoothingSteps = 2;

    // The weight of each of its two candidates beside those of the edges, if linked nodes' features are related.
    private const double DefaultWeight = 0.45;

    private readonly bool[] described;

    /// <param name="values">A row for each node.</param>
    /// <param name="described">Which nodes have features at all.</param>
    /// <param name="names">The columns' names.</param>
    public NodeFeatures(SparseMatrix values, bool[] described, IReadOnlyList<string> names)
    {
        this.described = described;
        Names = names;
        Mask = Array.ConvertAll(described, has => has ? 1f : 0);
        Scaling = FeatureScaling.Of(values, described);
        SparseMatrix scaled = Scaling.Apply(values, described);
        Axes = LeadingAxes(scaled);
        Coordinates = SparseFloatProduct.Into(FloatTable.Uninitialised(scaled.Rows, Axes.Columns), scaled, Axes);
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>1 for a node that has features, and 0 for another.</summary>
    public float[] Mask { get; }

    public FeatureScaling Scaling { get; }

    /// <summary>Orthonormal columns, with a row for each feature.</summary>
    public FloatTable Axes { get; }

    /// <summary>The scaled features times the axes.</summary>
    public FloatTable Coordinates { get; }

    public bool Describes(int node) => described[node];

    /// <summary>Regressions on each node's own features, and on their mean over its surroundings (Wu et al. 2019).</summary>
    public Candidate[] Candidates(Network network, CancellationToken cancellation)
    {
        // With few columns a row's length is much of what it says, so it is levelled less.
        double softness = 2.0 / Coordinates.Columns;
        FloatTable own = RidgeOnRows.Directions(Coordinates.Copy(), Mask, softness);

        EdgeCounts edges = EdgeCounts.Readings(network, Array.ConvertAll(described, _ => true))[^1];
        float[] share = Array.ConvertAll(edges.Degrees, degree => 1 / (degree + 1));
        FloatTable smoothed = own;
        for (int step = 0; step < SmoothingSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            smoothed = edges.SumNeighbours(FloatTable.Uninitialised(own.Rows, own.Columns), smoothed, share).Update(1, 1, smoothed, share);
        }

        // A few labels cannot tell noise from signal, but the edges can. Features that they do not vouch for must earn their weight.
        double weight = DefaultWeight * Math.Clamp((Math.Abs(LikenessOfNeighbours(network.A, own)) / 2) - 1, 0, 1);
        return
        [
            new RidgeOnRows("features", weight, own),
            new RidgeOnRows("neighbours' features", weight, RidgeOnRows.Directions(smoothed, Mask, softness)),
        ];
    }

    /// <summary>The sum of linked rows' inner products, in standard errors: about standard normal if centred rows ignore the edges.</summary>
    internal static double LikenessOfNeighbours(SparseMatrix a, FloatTable rows)
    {
        int stride = 1 + (a.Count / MostSampled);
        double sum = 0, squares = 0;
        for (int at = 0, node = 0; at < a.Count; at += stride)
        {
            while (a.Starts[node + 1] <= at)
            {
                node++;
            }

            double product = 0;
            for (int j = 0; j < rows.Columns && a.Indices[at] > node; j++)
            {
                product += rows[node, j] * rows[a.Indices[at], j];
            }

            sum += product;
            squares += product * product;
        }

        return squares > 0 ? sum / Math.Sqrt(squares) : 0;
    }

    private static FloatTable LeadingAxes(SparseMatrix scaled)
    {
        int width = Math.Clamp(MostEntries / scaled.Rows, FloatTable.Lanes, Widest);
        if (scaled.Columns <= width)
        {
            return FloatTable.Of(Dense.Identity(scaled.Columns));
        }

        SparseMatrix transposed = scaled.Transpose();
        FloatTable coordinates = FloatTable.Uninitialised(scaled.Rows, width);
        void Multiply(FloatTable image, FloatTable axes) => SparseFloatProduct.Into(image, transposed, SparseFloatProduct.Into(coordinates, scaled, axes));
        return SubspaceIteration.Refine(Multiply, SubspaceIteration.Start(scaled.Columns, width), null, rounds: 4, stepsPerRound: 1, CancellationToken.None);
    }
}
