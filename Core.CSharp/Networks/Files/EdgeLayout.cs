using System.Text.RegularExpressions;
using Ssvh.Core.Files;

namespace Ssvh.Core.Networks;

/// <summary>Which columns of a table hold the edges. <c>Weight</c> is −1 if none holds weights.</summary>
internal sealed partial record EdgeLayout(Table Body, int Width, int Source, int Target, int Weight, bool HasHeader)
{
    private const int SampleRows = 100, WidestWithoutHeader = 4;

    public static EdgeLayout Of(Table table, ICollection<string> notices)
    {
        RowReader row = table.Rows();
        string[] first = row.Next() ? row.Texts() : throw new InputException("is empty; it needs rows of source,target", table.Path);
        bool[] firstNumeric = [.. Enumerable.Range(0, Math.Max(3, first.Length)).Select(row.IsNumber)];
        Table body = table.After(row);
        if (first.Length < 2)
        {
            throw row.Fault("this row has one field; an edge needs a source and a target");
        }

        var sample = new List<string[]>();
        bool[] numeric = [true, true, true];
        for (RowReader next = body.Rows(); sample.Count < SampleRows && next.Next(); sample.Add(next.Texts()))
        {
            numeric = [.. numeric.Select((soFar, j) => soFar && next.IsNumber(j))];
        }

        // Names that edge lists use, or text above columns of numbers.
        bool header = Table.IsIndexHeader(first[0]) || Named(first) is not null
            || (sample.Count > 0 && numeric[0] && numeric[1] && !firstNumeric[0] && !firstNumeric[1])
            || (sample.Count > 0 && numeric[2] && first.Length > 2 && !firstNumeric[2] && !row.IsMissing(2));
        if (header)
        {
            // R's write.table gives its row numbers no header cell.
            bool rowNumbers = sample.Count > 0 && sample.All(cells => cells.Length == first.Length + 1) && sample[0][0] == "1" && table.Delimiter == ' ';
            return WithHeader(body, rowNumbers ? ["", .. first] : first, row, notices);
        }

        if (first.Length > WidestWithoutHeader)
        {
            throw row.Fault($"this row has {first.Length} fields and there is no header; list an edge a row as source,target[,weight]");
        }

        int weight = firstNumeric[2] ? 2 : -1, used = firstNumeric[2] ? 3 : 2;
        if (first.Length > used)
        {
            notices.Add($"{table.Path}: ignored the fields after the first {used}");
        }

        return new(table, first.Length, 0, 1, weight, false);
    }

    private static EdgeLayout WithHeader(Table body, string[] header, RowReader row, ICollection<string> notices)
    {
        int skip = Table.IsIndexHeader(header[0]) ? 1 : 0;
        (int source, int target) = Named(header) ?? (skip, skip + 1);
        int weight = Array.FindIndex(header, WeightName().IsMatch);
        weight = weight == source || weight == target ? -1 : weight;
        string[] ignored = [.. header.Where((_, j) => j >= skip && j != source && j != target && j != weight)];
        if (target >= header.Length || (Named(header) is null && header.Length - skip > WidestWithoutHeader))
        {
            throw row.Fault("the header does not say which columns hold the edges; name them source and target");
        }

        if (ignored.Length > 0)
        {
            notices.Add($"{body.Path}: ignored {Wording.Count(ignored.Length, "column")}, {Wording.Some(ignored)}{(weight < 0 ? "; weights need the header 'weight'" : "")}");
        }

        return new(body, header.Length, source, target, weight, true);
    }

    private static (int Source, int Target)? Named(string[] header)
    {
        (int source, int target) = (Array.FindIndex(header, SourceName().IsMatch), Array.FindIndex(header, TargetName().IsMatch));
        return source >= 0 && target >= 0 ? (source, target) : null;
    }

    // Names such as node1 and V1 are as often ids, so they do not mark a header.
    [GeneratedRegex("^#?(source|src|from|sender|citing)[ _.]?(node)?[ _.]?(id)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SourceName();

    [GeneratedRegex("^(target|tgt|dst|dest|destination|to|receiver|cited)[ _.]?(node)?[ _.]?(id)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TargetName();

    [GeneratedRegex("^(weights?|w|value|count|freq|frequency|strength)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WeightName();
}
