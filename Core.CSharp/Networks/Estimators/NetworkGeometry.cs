namespace Ssvh.Core.Networks;

/// <summary>The simplex and the DCMM parameters that go with a fit's memberships. A node's height is what its point was divided by.</summary>
internal sealed record NetworkGeometry(Dense Points, double[] Heights, Dense Vertices, Dense P, double[] Theta)
{
    // Beyond this, a diagonal entry is too small beside the others to be told from zero.
    private const double LargestOffDiagonal = 20;

    /// <summary>From Algorithm 2's simplex: P = B(U′AU)⁻¹B′ and θᵢ = η′U′Aeᵢ / b′πᵢ, where B = diag(b)V.</summary>
    public static NetworkGeometry OfSimplex(NodeEmbedding embedding, Dense vertices, double[] b, Dense memberships)
    {
        Dense affinity = embedding.Affinity(vertices.ScaleRows(b));
        double[] scale = ScaleOf(affinity), sizes = memberships.Times(Vectors.Build(b.Length, k => Math.Abs(b[k]) / scale[k]));
        Dense points = embedding.PointsOf(Vectors.Indices(embedding.NodeCount));
        double[] centre = vertices.ColumnMeans();
        foreach (int node in Vectors.Where(points.Rows, i => !embedding.HasPoint(i)))
        {
            points.SetRow(node, centre);
        }

        return new(points, embedding.Heights, vertices, Divide(affinity, scale), Vectors.Build(points.Rows, i => embedding.HasPoint(i) ? embedding.Heights[i] / sizes[i] : 0));
    }

    /// <summary>For a method with no simplex: a node's point is its neighbours' mean membership, and P is that of the likeliest classes.</summary>
    public static NetworkGeometry OfClasses(Network network, Dense memberships)
    {
        int[] classes = memberships.RowArgMax();
        Dense members = Dense.Build(classes.Length, memberships.Columns, (i, k) => classes[i] == k ? 1 : 0), votes = network.A.Times(members);
        double[] volumes = members.TransposeTimes(network.Degrees).Map(Reciprocal);
        Dense affinity = members.TransposeTimes(votes).ScaleRows(volumes).ScaleColumns(volumes), sums = network.A.Times(memberships);
        Dense points = sums.ScaleRows(network.Degrees.Map(Reciprocal)), vertices = members.TransposeTimes(sums).ScaleRows(volumes);
        foreach (int empty in Vectors.Where(volumes.Length, k => volumes[k] == 0))
        {
            vertices[empty, empty] = 1;
        }

        double[] scale = ScaleOf(affinity), centre = vertices.ColumnMeans();
        foreach (int node in Vectors.Where(points.Rows, i => network.Degrees[i] == 0))
        {
            points.SetRow(node, centre);
        }

        return new(points, network.Degrees, vertices, Divide(affinity, scale), Vectors.Build(points.Rows, i => network.Degrees[i] * scale[classes[i]]));
    }

    /// <summary>The roots of the diagonal, which scale the matrix to a unit one; null if the diagonal is not clearly positive.</summary>
    public static double[]? DiagonalRoots(Dense affinity)
    {
        double[] roots = affinity.Diagonal().Map(Math.Sqrt);
        return roots.All(root => root > 0) && Divide(affinity, roots).Values.Max() <= LargestOffDiagonal ? roots : null;
    }

    private static double[] ScaleOf(Dense affinity) =>
        DiagonalRoots(affinity) ?? Vectors.Filled(affinity.Rows, affinity.Values.Max() is > 0 and var top ? Math.Sqrt(top) : 1);

    private static Dense Divide(Dense affinity, double[] scale) =>
        Dense.Build(scale.Length, scale.Length, (k, l) => Math.Max(0, (affinity[k, l] + affinity[l, k]) / (2 * scale[k] * scale[l])));

    private static double Reciprocal(double value) => value > 0 ? 1 / value : 0;
}
