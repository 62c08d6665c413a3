using System.Globalization;
using System.Text.RegularExpressions;

namespace Ssvh.Core.Files;

/// <summary>Reads the rows of a labels file.</summary>
internal static partial class LabelReader
{
    /// <summary>With <paramref name="shareRepeats"/>, an id under two hard labels is split between them, as a shared seed word is.</summary>
    public static LabelTable Read(Table table, List<string> notices, bool shareRepeats)
    {
        string path = table.Path;
        LabelLayout layout = LabelLayout.Of(table, notices);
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

    /// <summary>A notice for each set of distinct class names that may be one name typed differently.</summary>
    public static IEnumerable<string> LookAlikes(IEnumerable<string> classes, string path) => classes
        .GroupBy(name => name.TrimEnd('.'), StringComparer.OrdinalIgnoreCase).Where(group => group.Count() > 1)
        .Select(group => $"{path}: {Wording.Some([.. group])} differ only in letter case or a full stop, and were read as different classes");

    private static double[] SoftLabel(RowReader row, LabelLayout layout)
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
        notices.AddRange(LookAlikes(classes, path));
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

    private sealed record Entry(string Id, int Line, string Class, double[] Shares);
}
