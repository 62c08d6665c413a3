namespace Ssvh.Core.Files;

/// <summary>
/// A table in a text file or a workbook, with its delimiter found and any title above it skipped.
/// Whether the first row is a header is for the reader of each kind of file to say.
/// </summary>
internal sealed class Table
{
    private const int SampleRows = 100, MostTitleRows = 12;
    private static readonly string[] IndexHeaders = ["", "unnamed: 0", "unnamed: 0.1", "...1"];
    private static readonly string[] IdHeaders = ["id", "node", "word", "name", "vertex", "document", "point", "index"];

    private Table(string path, ArraySegment<byte> text, byte delimiter, int firstLine) =>
        (Path, Text, Delimiter, FirstLine) = (path, text, delimiter, firstLine);

    public string Path { get; }

    /// <summary>The UTF-8 text from the first row on.</summary>
    public ArraySegment<byte> Text { get; }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public byte Delimiter { get; }

    public int FirstLine { get; }

    public static Table Open(string path, ICollection<string> notices) => Of(InputFile.ReadBytes(path), path, notices);

    public static Table Of(byte[] bytes, string path, ICollection<string> notices) => Workbook.Recognises(bytes)
        ? new Table(path, Workbook.ToCsv(bytes, path, notices), (byte)',', 1).WithoutTitle(notices)
        : OfText(InputFile.ToUtf8(bytes, path, notices), path, notices);

    public static Table OfText(ArraySegment<byte> text, string path, ICollection<string> notices, int firstLine = 1)
    {
        // Excel's own way to declare a delimiter.
        Table table = text.AsSpan() is [(byte)'s', (byte)'e', (byte)'p', (byte)'=', var declared, (byte)'\n', ..]
            ? new(path, text[6..], declared, firstLine + 1)
            : "\t;,| ".Select(mark => new Table(path, text, (byte)mark, firstLine)).MaxBy(candidate => candidate.Regularity())!;
        return table.WithoutTitle(notices);
    }

    /// <summary>Whether a header cell is what R or pandas write above their row index.</summary>
    public static bool IsIndexHeader(string cell) => IndexHeaders.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a header cell names ids, as <c>node</c> and <c>sample_id</c> do.</summary>
    public static bool IsIdHeader(string cell) =>
        IdHeaders.Contains(cell, StringComparer.OrdinalIgnoreCase) || cell is [.., '_' or '.' or ' ', 'i' or 'I', 'd' or 'D'];

    /// <summary>The column of the first of the names that a header has, in any letter case; −1 if it has none.</summary>
    public static int Column(string[] header, params string[] names) =>
        names.Select(name => Array.FindIndex(header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase))).FirstOrDefault(found => found >= 0, -1);

    public RowReader Rows() => new(this);

    /// <summary>The rows after the one a reader stands on.</summary>
    public Table After(RowReader reader) => new(Path, Text[reader.End..], Delimiter, reader.NextLine);

    /// <summary>The columns that hold some text and no number in the first rows, such as remarks. A notice names each.</summary>
    public int[] RemarkColumns(int[] columns, string[] header, ICollection<string> notices)
    {
        HashSet<int> worded = [], numeric = [];
        for (RowReader row = Rows(); row.End < 1 << 20 && numeric.Count < columns.Length && row.Next();)
        {
            numeric.UnionWith(columns.Where(row.IsNumber));
            worded.UnionWith(columns.Where(column => !row.IsMissing(column)));
        }

        int[] remarks = numeric.Count == 0 ? [] : [.. worded.Except(numeric).Order()];
        Array.ForEach(remarks, column => notices.Add($"{Path}: ignored the column {Wording.Quote(header[column])}, which holds text and no numbers"));
        return remarks;
    }

    /// <summary>Consecutive parts of about the given size, to read in parallel; one part if a quoted field could span lines.</summary>
    public Table[] Split(int bytes)
    {
        var parts = new List<Table>();
        bytes = Text.AsSpan().Contains((byte)'"') ? Text.Count : bytes;
        for (int start = 0, line = FirstLine; start < Text.Count;)
        {
            int end = (int)Math.Min(Text.Count, (long)start + bytes), rest = Text.AsSpan(end).IndexOf((byte)'\n');
            end = rest < 0 ? Text.Count : end + rest + 1;
            parts.Add(new(Path, Text[start..end], Delimiter, line));
            line += Text.AsSpan(start..end).Count((byte)'\n');
            start = end;
        }

        return [.. parts];
    }

    // How many of the first rows share the commonest number of fields above one. Of equals, the earlier delimiter wins.
    private double Regularity()
    {
        try
        {
            List<Sample> rows = Samples();
            int agreeing = rows.Where(row => row.Cells > 1).GroupBy(row => row.Cells).Select(group => group.Count()).DefaultIfEmpty().Max();
            return agreeing == 0 || rows.TrueForAll(row => row.Width < 2) ? (Delimiter == ',' ? 0.1 : 0) : Delimiter == ' ' ? 0.9 * agreeing : agreeing;
        }
        catch (InputException)
        {
            // Quotes that make no sense with this delimiter; if they make none with any, the comma reports them.
            return Delimiter == ',' ? 0.2 : 0;
        }
    }

    private Table WithoutTitle(ICollection<string> notices)
    {
        List<Sample> rows = Samples();
        int widest = rows.Skip(rows.Count / 2).Select(row => row.Width).DefaultIfEmpty().Max(), skipped = 0;
        Table table = this;
        for (RowReader reader = Rows(); skipped < Math.Min(MostTitleRows, rows.Count - 2) && reader.Next(); skipped++)
        {
            (Sample row, Sample next) = (rows[skipped], rows[skipped + 1]);

            // R's write.table leaves the header one cell short, and pandas leaves the first cell empty.
            bool lone = row.Filled == 1 && row.Width == 1 && widest > 1;
            bool prose = row.Width != widest && row.Width != next.Width && (next.Numbers == 0 || (Delimiter == ' ' && row.Width != widest - 1));
            if (row.Numbers == row.Filled || (row.Numbers > 0 && next.Numbers > 0 && Delimiter != ' ') || !(lone || prose))
            {
                break;
            }

            notices.Add($"{Path}:{reader.Line}: skipped {Wording.Quote(string.Join(' ', reader.Texts()))} as a title");
            table = After(reader);
        }

        return table;
    }

    private List<Sample> Samples()
    {
        var samples = new List<Sample>();
        for (RowReader row = Rows(); samples.Count < SampleRows && row.End < 1 << 20 && row.Next();)
        {
            int filled = 0, numbers = 0;
            for (int i = 0; i < row.Count; i++)
            {
                filled += row[i].IsEmpty ? 0 : 1;
                numbers += row.IsNumber(i) ? 1 : 0;
            }

            samples.Add(new(row.Cells, row.Count, filled, numbers));
        }

        return samples;
    }

    private sealed record Sample(int Cells, int Width, int Filled, int Numbers);
}
