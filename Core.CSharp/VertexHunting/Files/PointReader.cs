using System.Runtime.InteropServices;

namespace Ssvh.Core.Files;

/// <summary>Reads the rows of a points file.</summary>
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
            return ReadRows(PointLayout.Of(Table.Of(bytes, path, notices), notices), notices);
        }

        Dense values = NpyFile.Read(bytes, path);
        return Array.FindIndex(values.Values, value => !(Math.Abs(value) <= Largest)) is >= 0 and int bad
            ? throw new InputException($"row {(bad % values.Rows) + 1}, column {(bad / values.Rows) + 1} is {Wording.Number(values.Values[bad])}; a finite number is needed", path)
            : new(path, Wording.Numbered("", values.Rows), null, Wording.Numbered("x", values.Columns), values, false, notices);
    }

    private static PointTable ReadRows(PointLayout layout, List<string> notices)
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

        return new(path, layout.Id >= 0 ? [.. ids] : Wording.Numbered("", lines.Count), [.. lines], layout.Names, points, layout.IdsAreIndex, notices);
    }
}
