namespace Ssvh.Core.Files;

/// <summary>A labels file: <c>id,label</c> for hard labels, or an id and one column a class for soft ones.</summary>
public sealed class LabelTable
{
    internal LabelTable(string path, string[] ids, int[] lines, string[] classes, Dense values, bool idsAreIndex, List<string> notices) =>
        (Path, Ids, Lines, Classes, Pi, IdsAreIndex, Notices) = (path, ids, lines, classes, values, idsAreIndex, notices);

    /// <summary>The labelled ids, in the file's order; rows left blank or NA are not among them.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The class names: in the header's order for soft labels, and sorted for hard ones.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>A row for each id, summing to 1.</summary>
    public Matrix Labels => Pi.ToMatrix();

    /// <summary>What was skipped, guessed or rescaled in reading.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal string Path { get; }

    internal int[] Lines { get; }

    internal Dense Pi { get; }

    /// <summary>Whether the ids came from the unnamed index column of R or pandas.</summary>
    internal bool IdsAreIndex { get; }

    /// <summary>Reads a text table, which may be gzipped, or an .xlsx workbook.</summary>
    /// <exception cref="InputException">The file cannot be read as labels.</exception>
    public static LabelTable Read(string path) => Read(path, new TableOptions());

    internal static LabelTable Read(string path, TableOptions options)
    {
        List<string> notices = [];
        return LabelReader.Read(Table.Open(path, notices), notices, shareRepeats: false);
    }

    /// <summary>The labels of the ids that a data set has, with their positions in it (found as ≥ 0), and the ids it lacks.</summary>
    internal (int[] Rows, Dense Labels, string[] Missing) Match(Func<string, int> position)
    {
        int[] positions = [.. Ids.Select(position)], found = Vectors.Where(Ids.Count, i => positions[i] >= 0);
        return ([.. found.Select(i => positions[i])], Pi.SelectRows(found), [.. Ids.Where((_, i) => positions[i] < 0)]);
    }
}
