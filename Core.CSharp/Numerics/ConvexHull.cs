namespace Ssvh.Core.Numerics;

/// <summary>Nearest points in the convex hull of a matrix's rows.</summary>
internal static class ConvexHull
{
    /// <summary>
    /// The weights of each point's projection on the hull of a few corners, as a K×n matrix.
    /// <paramref name="start"/>, an earlier answer, is overwritten and makes a repeat quick.
    /// </summary>
    public static Dense Weights(Dense points, Dense corners, Dense? start = null)
    {
        double[] centre = corners.ColumnMeans();
        Dense directions = corners.ShiftRows(centre, -1).Transpose(), gram = directions.Gram();
        Dense weights = start ?? new Dense(corners.Rows, points.Rows);
        Workers.ForRanges(points.Rows, 50_000, (first, last) =>
        {
            var solver = new SimplexQp(gram);
            double[] point = new double[points.Columns], products = new double[corners.Rows];
            for (int i = first; i < last; i++)
            {
                points.CopyRow(i, point);
                Blas.Add(-1, centre, point);
                Array.Clear(products);
                Blas.AddTransposeProduct(directions.Values, directions.Rows, point, products);
                solver.Solve(products, weights.Column(i));
            }
        });
        return weights;
    }

    /// <summary>
    /// <see cref="Weights"/> works with squares, which lose the narrow directions of a very thin simplex. There, this replaces
    /// the weights of the points that lie over its inside by a least-squares solution that does not.
    /// </summary>
    public static Dense SharpenInside(Dense weights, Dense points, Dense corners)
    {
        double[] last = corners.Row(corners.Rows - 1);
        var edges = new ThinQr(corners.SelectRows(Vectors.Indices(corners.Rows - 1)).ShiftRows(last, -1).Transpose());
        if (edges.Rank < corners.Rows - 1 || edges.R.Diagonal().Min() > 1e-3 * edges.R.Diagonal().Max())
        {
            return weights;
        }

        Dense exact = edges.Solve(points.ShiftRows(last, -1).Transpose());
        for (int i = 0; i < points.Rows; i++)
        {
            double[] shares = [.. exact.Column(i), 1 - Blas.Sum(exact.Column(i))];
            if (shares.Min() >= 0)
            {
                shares.CopyTo(weights.Column(i));
            }
        }

        return weights;
    }

    /// <summary>The projection of one point on the hull of many, adding the most useful row until none helps.</summary>
    public static double[] Project(ReadOnlySpan<double> point, Dense cloud)
    {
        Dense offsets = cloud.ShiftRows(point, -1);
        double[] squares = offsets.RowSquares(), weights = [1];
        double tolerance = 1e-12 * squares[Blas.ArgMax(squares)];
        int[] chosen = [Blas.ArgMax(squares.Scaled(-1))];
        double[] gap = offsets.Row(chosen[0]);
        for (int round = 0; round < 50 * (cloud.Columns + 1); round++)
        {
            double[] reach = offsets.Times(gap.Scaled(-1));
            int best = Blas.ArgMax(reach);
            if (reach[best] + Blas.Dot(gap, gap) <= tolerance || chosen.Contains(best))
            {
                break;
            }

            int[] trial = [.. chosen, best];
            double[] mix = [.. weights, 0];
            Dense corners = offsets.SelectRows(trial).Transpose();
            new SimplexQp(corners.Gram()).Solve(new double[trial.Length], mix);
            gap = corners.Times(mix);
            int[] kept = Vectors.Where(trial.Length, a => mix[a] > 0);
            (chosen, weights) = ([.. kept.Select(a => trial[a])], mix.At(kept));
        }

        Blas.Add(1, point, gap);
        return gap;
    }
}
