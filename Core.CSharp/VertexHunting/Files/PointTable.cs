using Ssvh.Core.VertexHunting;

namespace Ssvh.Core.Files;

/// <summary>A points file: an optional id column, then numbers. Without ids, points are numbered from 1.</summary>
public sealed class PointTable
{
    internal PointTable(string path, string[] ids, int[]? lines, string[] columns, Dense values, bool idsAreIndex, List<string> notices) =>
        (Path, Ids, Lines, Columns, X, IdsAreIndex, Notices) = (path, ids, lines, columns, values, idsAreIndex, notices);

    /// <summary>The id of each point.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The coordinates' names; x1, x2 and so on if the file has none.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>A point a row.</summary>
    public Matrix Points => X.ToMatrix();

    /// <summary>What was skipped or guessed in reading.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal string Path { get; }

    internal Dense X { get; }

    private int[]? Lines { get; }

    private bool IdsAreIndex { get; }

    /// <summary>Reads a text table or a .npy array, which may be gzipped, or an .xlsx workbook.</summary>
    /// <exception cref="InputException">The file cannot be read as points.</exception>
    public static PointTable Read(string path) => Read(path, new TableOptions());

    internal static PointTable Read(string path, TableOptions options) => PointReader.Read(path);

    /// <summary>Joins labels to these points by id.</summary>
    /// <exception cref="InputException">A labelled id is not a point, or the labels cannot determine a simplex.</exception>
    public PointCloud WithLabels(LabelTable labels)
    {
        if (IdsAreIndex && Ids[0] == "0" && !labels.IdsAreIndex && !labels.Ids.Contains("0"))
        {
            throw new InputException(
                "the unnamed first column counts from 0, so the labels' ids could mean it or row numbers from 1; name that column id, or drop it", Path, Lines?[0]);
        }

        Dictionary<string, int> position = Ids.Index().ToDictionary(point => point.Item, point => point.Index);
        (int[] rows, Dense shares, string[] missing) = labels.Match(id => position.GetValueOrDefault(id, -1));
        if (missing.Length > 0)
        {
            int line = labels.Lines[labels.Ids.TakeWhile(id => id != missing[0]).Count()];
            throw new InputException($"{Path} has no point with the id {Wording.Some(missing)}; its ids start {Wording.Some([.. Ids.Take(3)])}", labels.Path, line);
        }

        Unlabelled(labels.Classes.Count);
        return Blame(labels.Path, () => new PointCloud(Points, shares.ToMatrix(), rows, null, labels.Classes));
    }

    internal PointCloud Unlabelled(int k) => Blame(Path, () => new PointCloud(Points, k));

    /// <summary>The points, each divided by its sum.</summary>
    internal PointTable NormalizeBySum()
    {
        double[] sums = X.RowSums();
        return Array.FindIndex(sums, sum => !(sum > 1e-300)) is >= 0 and int bad
            ? throw new InputException($"point {Wording.Quote(Ids[bad])} sums to {Wording.Number(sums[bad])}; dividing by the sum needs it to be positive", Path, Lines?[bad])
            : new(Path, [.. Ids], Lines, [.. Columns], X.ScaleRows(sums.Map(sum => 1 / sum)), IdsAreIndex, [.. Notices]);
    }

    private static PointCloud Blame(string path, Func<PointCloud> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault)
        {
            throw new InputException(fault.Cause, path);
        }
    }
}
