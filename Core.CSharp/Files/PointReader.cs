using System.Globalization;
using System.Runtime.InteropServices;

namespace Ssvh.Core.Files;

/// <summary>Finds a points file's layout and reads its rows.</summary>
internal static class PointReader
{
    private const double Largest = 1e100;
    private static readonly string[] SummaryRows = ["total", "totals", "grand total"];

    public static PointTable Read(string path)
    {
        var notices = new List<string>();
        byte[] bytes = InputFile.ReadBytes(path);
        if (!NpyFile.Recognises(bytes))
        {
            return ReadRows(FindLayout(Table.Of(bytes, path, notices), notices), notices);
        }

        Dense values = NpyFile.Read(bytes, path);
        return Array.FindIndex(values.Values, value => !(Math.Abs(value) <= Largest)) is >= 0 and int bad
            ? throw new InputException($"row {(bad % values.Rows) + 1}, column {(bad / values.Rows) + 1} is {Wording.Number(values.Values[bad])}; a finite number is needed", path)
            : new(path, Numbered("", values.Rows), null, Numbered("x", values.Columns), values, false, notices);
    }

    /// <summary>The names prefix1, prefix2 and so on.</summary>
    public static string[] Numbered(string prefix, int count) => [.. Enumerable.Range(1, count).Select(i => prefix + i.ToString(CultureInfo.InvariantCulture))];

    private static PointTable ReadRows(Layout layout, List<string> notices)
    {
        string path = layout.Body.Path;
        int d = layout.Columns.Length, repeats = 0;
        long most = Math.Min(layout.Body.Text.AsSpan().Count((byte)'\n') + 1L, (layout.Body.Text.Count / d / 2) + 1);
        Limits.CheckMatrix(most, d, path);
        string[] what = [.. layout.Names.Select(name => $"column {Wording.Quote(name)}")];
        (List<double> values, List<string> ids, List<int> lines, Dictionary<string, int> seen) = (new((int)most * d), [], [], []);
        var point = new double[d];
        for (RowReader row = layout.Body.Rows(); row.Next();)
        {
            if (row.Count > layout.Width)
            {
                throw row.Fault($"this row has {row.Count} fields; the first has {layout.Width}");
            }

            for (int j = 0; j < d; j++)
            {
                point[j] = row.Number(layout.Columns[j], what[j]);
                if (Math.Abs(point[j]) > Largest)
                {
                    throw row.Fault($"{what[j]} is {Wording.Number(point[j])}; the limit for a coordinate is {Wording.Number(Largest)}");
                }
            }

            if (layout.Id >= 0)
            {
                string id = row[layout.Id].IsEmpty ? throw row.Fault("this point has no id") : row.Text(layout.Id);
                if (!seen.TryAdd(id, lines.Count))
                {
                    repeats += CollectionsMarshal.AsSpan(values).Slice(seen[id] * d, d).SequenceEqual(point)
                        ? 1
                        : throw row.Fault($"id {Wording.Quote(id)} has different coordinates on line {lines[seen[id]]}");
                    continue;
                }

                ids.Add(id);
            }

            values.AddRange(point);
            lines.Add(row.Line);
        }

        if (repeats > 0)
        {
            notices.Add($"{path}: dropped {Wording.Count(repeats, "row")} that repeated an earlier id and point");
        }

        if (ids is [.., var last] && SummaryRows.Contains(last, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"the last row, {Wording.Quote(last)}, looks like a spreadsheet's summary; remove it, or rename it if it is a point", path, lines[^1]);
        }

        Dense points = lines.Count > 0 ? new(lines.Count, d) : throw new InputException("holds no points; it needs a row of numbers for each", path);
        for (int i = 0; i < points.Rows; i++)
        {
            points.SetRow(i, CollectionsMarshal.AsSpan(values).Slice(i * d, d));
        }

        return new(path, layout.Id >= 0 ? [.. ids] : Numbered("", lines.Count), [.. lines], layout.Names, points, layout.IdsAreIndex, notices);
    }

    private static Layout FindLayout(Table table, List<string> notices)
    {
        RowReader row = table.Rows();
        string[] first = row.Next() ? row.Texts() : throw new InputException("is empty; it needs a row of numbers for each point", table.Path);
        Table body = table.After(row);
        RowReader second = body.Rows();
        bool more = second.Next(), textIds = more && !second.IsNumber(0) && !second.IsMissing(0);
        bool worded = Enumerable.Range(0, first.Length).Skip(first.Length > 1 ? 1 : 0).All(i => !row.IsNumber(i)) && !Enumerable.Range(0, first.Length).All(row.IsMissing);
        bool counted = first.Length > 1 && more
            && ((first.SequenceEqual(["0", .. Numbered("", first.Length - 1)]) && second.Texts().Any(IsFractional)) || IsScale(row, body));
        if (counted)
        {
            notices.Add($"{table.Path}:{row.Line}: took these rising numbers as the columns' names; if they are a point, add a header");
        }

        if (!worded && !counted && !Table.IsIdHeader(first[0]) && !(Table.IsIndexHeader(first[0]) && first.Length > 1))
        {
            bool ids = (!row.IsNumber(0) && (textIds || !more)) || StartsWithIds(table, notices);
            return Make(table, [.. Enumerable.Repeat("id", ids ? 1 : 0), .. Numbered("x", first.Length - (ids ? 1 : 0))], ids ? 0 : -1, row, notices);
        }

        // R's write.table gives its row names no header cell.
        string[] header = more && second.Count == first.Length + 1 ? ["", .. first] : first;
        int id = Array.FindIndex(header, cell => cell.Equals("id", StringComparison.OrdinalIgnoreCase));
        bool indexed = Table.IsIndexHeader(header[0]);
        id = id >= 0 ? id
            : indexed && header.Length > 2 && Table.IsIdHeader(header[1]) ? 1
            : indexed || textIds || Table.IsIdHeader(header[0]) || (!counted && StartsWithIds(body, notices)) ? 0
            : -1;
        return Make(body, header, id, row, notices);
    }

    private static Layout Make(Table body, string[] header, int id, RowReader top, List<string> notices)
    {
        int[] columns = Vectors.Where(header.Length, j => j != id && !(j == 0 && Table.IsIndexHeader(header[0])));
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
    private static bool StartsWithIds(Table table, List<string> notices)
    {
        (long last, int count, bool fractions) = (-1, 0, false);
        for (RowReader row = table.Rows(); row.Next(); count++)
        {
            if (!long.TryParse(row[0], NumberStyles.None, CultureInfo.InvariantCulture, out long value) || value <= last)
            {
                return false;
            }

            (last, fractions) = (value, fractions || row.Texts().Any(IsFractional));
        }

        if (count >= 5 && fractions)
        {
            notices.Add($"{table.Path}: took the first column, whole numbers in rising order, as ids; if it is a coordinate, add an id column");
        }

        return count >= 5 && fractions;
    }

    private static bool IsFractional(string number) => number.AsSpan().ContainsAny('.', ',');

    private sealed record Layout(Table Body, int Width, int Id, int[] Columns, string[] Names, bool IdsAreIndex);
}
