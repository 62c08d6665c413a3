using System.Globalization;
using System.Text.RegularExpressions;

namespace Ssvh.Core.Files;

/// <summary>Finds a labels file's layout and reads its rows.</summary>
internal static partial class LabelReader
{
    private static readonly string[] LabelHeaders = ["label", "labels", "class", "topic", "community", "group", "category"];

    /// <summary>With <paramref name="shareRepeats"/>, an id under two hard labels is split between them, as a shared seed word is.</summary>
    public static LabelTable Read(string path, bool shareRepeats)
    {
        var notices = new List<string>();
        Table table = Table.Open(path, notices);
        Layout layout = FindLayout(table, notices);
        var entries = new List<Entry>();
        int unlabelled = 0;
        for (RowReader row = layout.Body.Rows(); row.Next();)
        {
            if (row.Count > layout.Width)
            {
                throw row.Fault($"this row has {row.Count} fields; the first has {layout.Width}");
            }

            if (layout.Columns.All(row.IsMissing))
            {
                unlabelled++;
                continue;
            }

            string id = row[layout.Id].IsEmpty ? throw row.Fault("this label has no id") : row.Text(layout.Id);
            entries.Add(layout.Classes is null ? new(id, row.Line, row.Text(layout.Columns[0]), []) : new(id, row.Line, "", SoftLabel(row, layout)));
        }

        if (unlabelled > 0)
        {
            notices.Add($"{path}: {Wording.Count(unlabelled, "row")} left blank or NA taken as unlabelled");
        }

        string[] classes = layout.Classes ?? HardClasses(entries, path, notices);
        if (entries.Count == 0)
        {
            throw new InputException("holds no labels; it needs rows of id,label, or of an id and a number for each class", path);
        }

        Limits.CheckClasses(classes.Length, path);
        entries = layout.Classes is null ? entries.ConvertAll(entry => entry with { Shares = [.. classes.Select(name => name == entry.Class ? 1.0 : 0)] }) : entries;
        NoteRescaling(entries, path, notices);
        entries = MergeRepeats(entries, shareRepeats && layout.Classes is null, path);
        Dense values = Dense.Build(entries.Count, classes.Length, (i, k) => entries[i].Shares[k]).ToShares();
        return new(path, [.. entries.Select(entry => entry.Id)], [.. entries.Select(entry => entry.Line)], classes, values, layout.IdsAreIndex, notices);
    }

    private static Layout FindLayout(Table table, List<string> notices)
    {
        RowReader row = table.Rows();
        string[] first = row.Next() ? row.Texts() : throw new InputException("is empty; it needs rows of id,label", table.Path);
        Table body = table.After(row);
        bool textAfterId = Enumerable.Range(1, first.Length - 1).Any(i => !row.IsNumber(i) && !row.IsMissing(i)), numericId = row.IsNumber(0);
        bool named = Table.IsIndexHeader(first[0]) || Table.IsIdHeader(first[0])
            || first.Skip(1).Any(cell => IsLabelHeader(cell) || cell.Equals("id", StringComparison.OrdinalIgnoreCase));
        int width = first.Length, headerLine = row.Line;
        bool numericIds = true, labelRecurs = false, allOneWider = true, any = false;
        for (row = body.Rows(); row.Next(); any = true)
        {
            (width, numericIds, allOneWider) = (Math.Max(width, row.Count), numericIds && row.IsNumber(0), allOneWider && row.Cells == first.Length + 1);
            labelRecurs |= first.Length == 2 && row.Text(1) == first[1];
        }

        if (width < 2)
        {
            throw new InputException("has one column; it needs an id and a label", table.Path, headerLine);
        }

        if (!(named || (width > 2 && textAfterId) || (numericIds && !numericId && !labelRecurs)))
        {
            string[]? unnamed = width == 2 ? null : [.. Enumerable.Range(1, width - 1).Select(k => $"class{k}")];
            return new(table, width, 0, Vectors.Except(width, [0]), unnamed, false);
        }

        // R's write.table gives its row names no header cell.
        string[] header = any && allOneWider && width > first.Length ? ["", .. first] : first;
        int id = Math.Max(0, Array.FindIndex(header, cell => cell.Equals("id", StringComparison.OrdinalIgnoreCase)));
        id = id == 0 && header.Length > 2 && Table.IsIndexHeader(header[0]) && (Table.IsIdHeader(header[1]) || IsLabelHeader(header[2])) ? 1 : id;
        int[] columns = Vectors.Where(header.Length, j => j != id && header[j] != "" && !(j == 0 && Table.IsIndexHeader(header[0])));
        int[] hard = columns.Length == 1 ? columns : [.. columns.Where(j => header[j].Equals("label", StringComparison.OrdinalIgnoreCase)).Take(1)];
        int[] remarks = hard.Length == 1 ? [] : body.RemarkColumns(columns, header, notices);
        columns = [.. columns.Except(remarks)];
        string[] classes = [.. columns.Select(j => header[j])];
        return classes.Length == 0 || classes.Distinct().Count() < classes.Length
            ? throw new InputException("after the id, the header needs a label column, or a different name for each class", table.Path, headerLine)
            : new(body, header.Length, id, hard.Length == 1 ? hard : columns, hard.Length == 1 ? null : classes, Table.IsIndexHeader(header[id]));
    }

    private static bool IsLabelHeader(string cell) => LabelHeaders.Contains(cell, StringComparer.OrdinalIgnoreCase);

    private static double[] SoftLabel(RowReader row, Layout layout)
    {
        double[] shares = [.. layout.Columns.Select((j, k) => row.IsMissing(j) ? 0 : row.Number(j, $"the share of {Wording.Quote(layout.Classes![k])}"))];
        double sum = shares.Sum();
        return shares.Min() < 0 ? throw row.Fault($"a label is {Wording.Number(shares.Min())}; labels must not be negative")
            : !(sum > 1e-300 && sum < 1e300) ? throw row.Fault("this label has no positive share; leave the row blank to mean unlabelled")
            : layout.Columns.Any(row.IsMissing) && Math.Abs(sum - 1) > 0.03 && Math.Abs(sum - 100) > 3
                ? throw row.Fault($"some shares are missing and the rest sum to {Wording.Number(sum)}; fill them in, or leave the whole row blank")
            : shares;
    }

    private static string[] HardClasses(List<Entry> entries, string path, List<string> notices)
    {
        if (entries.Find(entry => Fraction().IsMatch(entry.Class)) is { } share && entries.TrueForAll(entry => double.TryParse(entry.Class, CultureInfo.InvariantCulture, out _)))
        {
            throw new InputException($"the class {Wording.Quote(share.Class)} looks like a share; soft labels need a column for every class", path, share.Line);
        }

        // pandas writes whole numbers as 3.0 in a column that has blanks.
        for (int i = 0; i < entries.Count; i++)
        {
            entries[i] = entries[i] with { Class = WholeWithPoint().Replace(entries[i].Class, "$1") };
        }

        // Padding the digits sorts class2 before class10.
        string[] classes = [.. entries.Select(entry => entry.Class).Distinct()
            .OrderBy(name => Digits().Replace(name, digits => digits.Value.PadLeft(20, '0')), StringComparer.Ordinal).ThenBy(name => name, StringComparer.Ordinal)];
        notices.AddRange(classes.GroupBy(name => name, StringComparer.OrdinalIgnoreCase).Where(group => group.Count() > 1)
            .Select(group => $"{path}: {Wording.Some([.. group])} differ only in letter case, and were read as different classes"));
        return classes;
    }

    private static void NoteRescaling(List<Entry> entries, string path, List<string> notices)
    {
        if (entries.FindAll(entry => Math.Abs(entry.Shares.Sum() - 1) > 1e-4) is [var first, ..] rescaled)
        {
            notices.Add($"{path}:{first.Line}: {Wording.Count(rescaled.Count, "label")} scaled to sum to 1; this one summed to {Wording.Number(first.Shares.Sum())}");
        }
    }

    private static List<Entry> MergeRepeats(List<Entry> entries, bool share, string path) =>
        [.. entries.GroupBy(entry => entry.Id).Select(group => group.Aggregate((kept, again) =>
            share ? kept with { Shares = [.. kept.Shares.Zip(again.Shares, Math.Max)] }
            : kept.Shares.SequenceEqual(again.Shares) ? kept
            : throw new InputException($"id {Wording.Quote(kept.Id)} has a different label on line {kept.Line}", path, again.Line)))];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^0?\.[0-9]*[1-9]")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"^([0-9]+)\.0$")]
    private static partial Regex WholeWithPoint();

    private sealed record Layout(Table Body, int Width, int Id, int[] Columns, string[]? Classes, bool IdsAreIndex);

    private sealed record Entry(string Id, int Line, string Class, double[] Shares);
}
