using System.Buffers.Text;
using System.Text;
using Ssvh.Core.Files;

namespace Ssvh.Core.Networks;

/// <summary>Reads a square matrix in Matrix Market's coordinate format. Nodes are named by their 1-based row numbers.</summary>
internal static class MatrixMarketReader
{
    // So many nodes more than the file has bytes can only be a mistake.
    private const int SpareNodes = 1_000_000;

    public static bool Recognises(ReadOnlySpan<byte> text) => text.Length > 14 && Ascii.EqualsIgnoreCase(text[..14], "%%MatrixMarket"u8);

    public static Network Read(ArraySegment<byte> text, string path, List<string> notices)
    {
        string[] banner = Encoding.UTF8.GetString(text[..LineLength(text)]).ToLowerInvariant().Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        if (banner is not [_, "matrix", "coordinate", "real" or "integer" or "pattern", "general" or "symmetric"])
        {
            throw new InputException("a network needs a 'matrix coordinate' file that is real, integer or pattern, and general or symmetric", path, 1);
        }

        int line = 1;
        for (; text.AsSpan() is [(byte)'%' or (byte)'\n', ..]; line++)
        {
            text = text[LineLength(text)..];
        }

        RowReader row = Table.OfText(text, path, notices, line).Rows();
        if (!row.Next() || row.Count != 3)
        {
            throw new InputException("the numbers of rows, columns and entries are needed here", path, line);
        }

        int nodes = Whole(row, 0, "the number of rows", 1, (int)Math.Min(Limits.Rows, (long)SpareNodes + text.Count));
        int promised = Whole(row, 2, "the number of entries", 0, EdgeList.MostEdges), width = banner[3] == "pattern" ? 2 : 3, entries = 0;
        if (Whole(row, 1, "the number of columns", 1, int.MaxValue) != nodes)
        {
            throw row.Fault($"the matrix is {nodes} × {row.Text(1)}; an adjacency matrix must be square");
        }

        var edges = new EdgeList(Math.Min(promised, text.Count / 4), weighted: width == 3);
        for (; row.Next(); entries++)
        {
            if (row.Count != width)
            {
                throw row.Fault($"this entry has {Wording.Count(row.Count, "field")}; a {banner[3]} entry has {width}");
            }

            edges.Add(Whole(row, 0, "the row", 1, nodes) - 1, Whole(row, 1, "the column", 1, nodes) - 1, width == 3 ? EdgeTableReader.Weight(row, 2) : 1);
        }

        return entries == promised ? edges.ToNetwork(nodes, null) : throw new InputException($"this line promises {promised} entries, but {entries} follow", path, line);
    }

    private static int LineLength(ReadOnlySpan<byte> text) => text.IndexOf((byte)'\n') is >= 0 and int end ? end + 1 : text.Length;

    private static int Whole(RowReader row, int column, string what, int least, int most) =>
        Utf8Parser.TryParse(row[column], out int value, out int used) && used == row[column].Length && value >= least && value <= most
            ? value
            : throw row.Fault($"{what} is {Wording.Quote(row.Text(column))}; a whole number from {least} to {most} is needed");
}
