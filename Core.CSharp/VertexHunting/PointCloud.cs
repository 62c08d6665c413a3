namespace Ssvh.Core.VertexHunting;

/// <summary>What an estimator sees: n points in d dimensions, the number of vertices K, and labels for N of the points.</summary>
/// <remarks>Dense matrices are shared, not copied: leave them unchanged while the cloud is in use.</remarks>
public sealed class PointCloud
{
    private readonly int[] rows;
    private readonly ThinQr labelQr;

    /// <summary>Points without labels, for the unsupervised methods.</summary>
    /// <exception cref="InputException">The points cannot hold a simplex of K vertices.</exception>
    public PointCloud(Matrix points, int k)
        : this(CheckPoints(Dense.Of(points), k), [], new Dense(0, k), null, null)
    {
    }

    /// <summary>Points of which some are labelled.</summary>
    /// <param name="points">X, n×d with d ≥ K − 1.</param>
    /// <param name="labels">Π, N×K and non-negative; each row is scaled to sum to 1.</param>
    /// <param name="labelledRows">The 0-based row of each labelled point; by default the first N.</param>
    /// <param name="precisions">For each of the n points, a weight in proportion to 1 over its noise variance.</param>
    /// <param name="classNames">The K names that messages use.</param>
    /// <exception cref="InputException">The shapes disagree, a value is not finite, or the labels cannot determine a simplex.</exception>
    public PointCloud(
        Matrix points, Matrix labels, IReadOnlyList<int>? labelledRows = null, IReadOnlyList<double>? precisions = null, IReadOnlyList<string>? classNames = null)
        : this(
            CheckPoints(Dense.Of(points), labels.ColumnCount),
            labelledRows is null ? Vectors.Indices(labels.RowCount) : [.. labelledRows],
            Dense.Of(labels),
            precisions is null ? null : [.. precisions],
            classNames)
    {
        if (N == 0)
        {
            throw new InputException($"received 0 labelled points; K = {K} classes need at least {K}");
        }
    }

    /// <summary>For points known to be finite. No rows means no labels.</summary>
    internal PointCloud(Dense points, int[] labelledRows, Dense labels, double[]? precisions, IReadOnlyList<string>? classNames)
    {
        (X, rows, Pi, Precisions) = (points, labelledRows, labels, precisions);
        LabelChecks.CheckRows(rows, labels.Rows, points.Rows);
        if (precisions is not null && (precisions.Length != points.Rows || !Array.TrueForAll(precisions, p => p > 0 && double.IsFinite(p))))
        {
            throw new InputException($"received {precisions.Length} precisions; each of the {points.Rows} points needs one that is positive and finite");
        }

        if (N > 0)
        {
            Pi = LabelChecks.Normalise(labels, classNames);
            labelQr = LabelChecks.Decompose(Pi);
        }

        XS = X.SelectRows(rows);
    }

    /// <summary>The number of vertices.</summary>
    public int K => Pi.Columns;

    /// <summary>X, a point a row.</summary>
    public Matrix Points => X.ToMatrix();

    /// <summary>Π, a label a row; it has no rows if no point is labelled.</summary>
    public Matrix Labels => Pi.ToMatrix();

    /// <summary>The row of <see cref="Points"/> that each row of <see cref="Labels"/> belongs to.</summary>
    public IReadOnlyList<int> LabelledRows => rows;

    internal Dense X { get; }

    /// <summary>The labelled points.</summary>
    internal Dense XS { get; }

    internal Dense Pi { get; }

    internal double[]? Precisions { get; }

    internal int N => rows.Length;

    /// <summary>Π = QR, so that H = I − QQ′.</summary>
    internal ThinQr LabelQr => N > 0
        ? labelQr
        : throw new InputException($"received no labels; this method needs at least K = {K} labelled points. Methods such as sp and svs need none");

    /// <summary>The same cloud with each point divided by its sum, which turns a cone into a simplex.</summary>
    /// <exception cref="InputException">A point's sum is not positive.</exception>
    public PointCloud NormalizeBySum()
    {
        double[] sums = X.RowSums();
        int bad = Array.FindIndex(sums, sum => !(sum > 1e-300));
        InputException.ThrowUnless(X.Columns >= K, $"received points in {X.Columns} dimensions; a cone of K = {K} rays needs at least {K}");
        return bad >= 0
            ? throw new InputException($"point {bad + 1} sums to {Wording.Number(sums[bad])}; dividing by the sum needs it to be positive")
            : new(X.ScaleRows(sums.Map(sum => 1 / sum)), rows, Pi, Precisions, null);
    }

    private static Dense CheckPoints(Dense points, int k)
    {
        Limits.CheckClasses(k);
        if (points.Columns < k - 1 || points.Rows < k)
        {
            throw new InputException(
                $"received {points.Rows} points in {Wording.Count(points.Columns, "dimension")}; K = {k} vertices need at least {k} points in {k - 1}");
        }

        return points.FirstNonFinite() is var (row, column)
            ? throw new InputException($"point {row + 1}, coordinate {column + 1} is {Wording.Number(points[row, column])}; every coordinate must be finite")
            : points;
    }
}
