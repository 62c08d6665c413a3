using System.Globalization;

namespace Ssvh.Core.Files;

/// <summary>Which columns of a table hold the points. <c>Id</c> is −1 if none holds ids.</summary>
internal sealed record PointLayout(Table Body, int Width, int Id, int[] Columns, string[] Names, bool IdsAreIndex)
{
    public static PointLayout Of(Table table, List<string> notices)
    {
        RowReader row = table.Rows();
        string[] first = row.Next() ? row.Texts() : throw new InputException("is empty; it needs a row of numbers for each point", table.Path);
        Table body = table.After(row);
        RowReader second = body.Rows();
        bool more = second.Next(), textIds = more && !second.IsNumber(0) && !second.IsMissing(0);
        bool worded = Enumerable.Range(0, first.Length).Skip(first.Length > 1 ? 1 : 0).All(i => !row.IsNumber(i)) && !Enumerable.Range(0, first.Length).All(row.IsMissing);

        // pandas names columns 0, 1, 2 and so on. Among whole numbers, 0,1 alone could as well be a point.
        bool fromZero = first.Length > 1 && more && first.SequenceEqual(["0", .. Wording.Numbered("", first.Length - 1)]);
        bool counted = (fromZero && (first.Length > 2 || second.Texts().Any(IsFractional))) || (first.Length > 1 && more && IsScale(row, body));
        if (counted || fromZero)
        {
            notices.Add($"{table.Path}:{row.Line}: " + (counted
                ? "took these rising numbers as the columns' names; if they are a point, add a header"
                : "took 0,1 as a point; if it is a header, rename the columns"));
        }

        if (!worded && !counted && !Table.IsIdHeader(first[0]) && !(Table.IsIndexHeader(first[0]) && first.Length > 1))
        {
            bool ids = (!row.IsNumber(0) && (textIds || !more)) || HoldsIds(table, 0, notices);
            return Make(table, [.. Enumerable.Repeat("id", ids ? 1 : 0), .. Wording.Numbered("x", first.Length - (ids ? 1 : 0))], ids ? 0 : -1, row, notices);
        }

        // R's write.table gives its row names no header cell.
        string[] header = more && second.Count == first.Length + 1 ? ["", .. first] : first;
        int id = Table.Column(header, "id");
        bool indexed = Table.IsIndexHeader(header[0]);
        id = id >= 0 ? id
            : indexed && header.Length > 2 && (Table.IsIdHeader(header[1]) || Table.IsIndexHeader(header[1]) || HoldsIds(body, 1, notices)) ? 1
            : indexed || textIds || Table.IsIdHeader(header[0]) || (!counted && HoldsIds(body, 0, notices)) ? 0
            : -1;
        return Make(body, header, id, row, notices);
    }

    private static PointLayout Make(Table body, string[] header, int id, RowReader top, List<string> notices)
    {
        int[] columns = Vectors.Where(header.Length, j => j != id && !header.Take(j + 1).All(Table.IsIndexHeader));
        columns = [.. columns.Except(body.RemarkColumns(columns, header, notices))];
        return columns.Length > 0
            ? new(body, header.Length, id, columns, [.. columns.Select(j => header[j])], id >= 0 && Table.IsIndexHeader(header[id]))
            : throw top.Fault("there is no column of coordinates; fields are separated by commas, tabs, semicolons or spaces");
    }

    // Wavelengths above spectra: rising numbers that are far larger than the data, or too many to rise by chance.
    private static bool IsScale(RowReader top, Table body)
    {
        static double[] Numbers(RowReader row) => Vectors.Build(row.Count, i => NumberText.Parse(row[i], out double value, out _) ? value : double.NaN);
        static bool Rises(double[] values) => values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
        var below = new List<double[]>();
        for (RowReader row = body.Rows(); below.Count < 100 && row.Next();)
        {
            below.Add(Numbers(row));
        }

        double[] names = Numbers(top);
        return Rises(names) && below.Count >= 5
            && (below.TrueForAll(values => values.All(value => 10 * Math.Abs(value) < names[0])) || (names.Length >= 20 && !below.Exists(Rises)));
    }

    // Distinct whole numbers in rising order beside fractions are ids, though nothing names them so.
    private static bool HoldsIds(Table table, int column, List<string> notices)
    {
        (long last, int count, bool fractions) = (-1, 0, false);
        for (RowReader row = table.Rows(); row.Next(); count++)
        {
            if (!long.TryParse(row[column], NumberStyles.None, CultureInfo.InvariantCulture, out long value) || value <= last)
            {
                return false;
            }

            (last, fractions) = (value, fractions || row.Texts().Any(IsFractional));
        }

        if (count >= 5 && fractions)
        {
            notices.Add($"{table.Path}: took the {(column == 0 ? "first" : "second")} column, whole numbers in rising order, as ids; if it is a coordinate, add an id column");
        }

        return count >= 5 && fractions;
    }

    private static bool IsFractional(string number) => number.AsSpan().ContainsAny('.', ',');
}
