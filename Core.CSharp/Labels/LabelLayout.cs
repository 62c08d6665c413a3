namespace Ssvh.Core.Files;

/// <summary>Which columns of a table hold the labels. Hard labels have one column, and no <c>Classes</c>.</summary>
internal sealed record LabelLayout(Table Body, int Width, int Id, int[] Columns, string[]? Classes, bool IdsAreIndex)
{
    private static readonly string[] LabelHeaders = ["label", "labels", "class", "topic", "community", "group", "category"];

    public static LabelLayout Of(Table table, List<string> notices)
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
        return WithHeader(body, any && allOneWider && width > first.Length ? ["", .. first] : first, headerLine, notices);
    }

    private static LabelLayout WithHeader(Table body, string[] header, int line, List<string> notices)
    {
        int id = Math.Max(0, Table.Column(header, "id"));
        if (id == 0 && header.Length > 2 && Table.IsIndexHeader(header[0]))
        {
            id = Table.IsIdHeader(header[1]) || IsLabelHeader(header[2]) || (header.Length == 3 && HoldsIdsAndClasses(body, header, notices)) ? 1 : 0;
        }

        int[] columns = Vectors.Where(header.Length, j => j != id && header[j] != "" && !(j == 0 && Table.IsIndexHeader(header[0])));
        if (HardColumn(body, header, columns) is >= 0 and int hard)
        {
            string[] ignored = [.. columns.Except([hard]).Select(j => header[j])];
            notices.AddRange(ignored.Length > 0 ? [$"{body.Path}: read the classes from {Wording.Quote(header[hard])}, and ignored {Wording.Some(ignored)}"] : []);
            return new(body, header.Length, id, [hard], null, Table.IsIndexHeader(header[id]));
        }

        columns = [.. columns.Except(body.RemarkColumns(columns, header, notices))];
        string[] classes = [.. columns.Select(j => header[j])];
        return classes.Length < 2 || classes.Distinct().Count() < classes.Length
            ? throw new InputException(
                $"took {Wording.Quote(header[id])} as the id; after it, the header needs a column named label, or a different name for each class", body.Path, line)
            : new(body, header.Length, id, columns, classes, Table.IsIndexHeader(header[id]));
    }

    // The only column, the one named label, or one with a similar name that holds text; otherwise −1.
    private static int HardColumn(Table body, string[] header, int[] columns)
    {
        RowReader row = body.Rows();
        bool any = row.Next();
        return columns.Length == 1 ? columns[0] : columns
            .Where(j => header[j].Equals("label", StringComparison.OrdinalIgnoreCase))
            .Concat(columns.Where(j => any && IsLabelHeader(header[j]) && !row.IsNumber(j) && !row.IsMissing(j)))
            .FirstOrDefault(-1);
    }

    // After an index, two columns are an id and a class unless they could be two shares.
    private static bool HoldsIdsAndClasses(Table body, string[] header, List<string> notices)
    {
        HashSet<string> ids = [], classes = [];
        bool shares = true;
        for (RowReader row = body.Rows(); row.Next(); classes.Add(row.Text(2)))
        {
            if (!ids.Add(row.Text(1)) || row.Text(1).StartsWith("0.", StringComparison.Ordinal))
            {
                return false;
            }

            shares &= NumberText.Parse(row[1], out double first, out _) && NumberText.Parse(row[2], out double second, out _) && first + second is 1 or (> 97 and < 103);
        }

        bool found = !shares && classes.Count < ids.Count;
        notices.AddRange(found ? [$"{body.Path}: took {Wording.Quote(header[1])} as the id and {Wording.Quote(header[2])} as the class"] : []);
        return found;
    }

    private static bool IsLabelHeader(string cell) => LabelHeaders.Contains(cell, StringComparer.OrdinalIgnoreCase);
}
