using System.Text;
using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>A table with a document in each row.</summary>
internal static class TextTable
{
    private const int MostTitleLines = 12;
    private static readonly string[] TextHeaders = ["text", "content", "body", "abstract"], IdHeaders = ["id", "doc_id", "document_id"];

    /// <summary>Prose is full of commas, so only the file's name, or a header with a column named text, makes it a table.</summary>
    public static bool Recognises(ReadOnlySpan<byte> text, string path)
    {
        if (TextSources.Extension(path) is ".csv" or ".tsv")
        {
            return true;
        }

        return text.IndexOf((byte)'\n') is > 0 and < 300 and int end
            && Encoding.UTF8.GetString(text[..end]).Split(',', ';', '\t') is { Length: > 1 } cells
            && cells.All(cell => !cell.Contains(' ')) && cells.Any(cell => cell.Trim('"').Equals("text", StringComparison.OrdinalIgnoreCase));
    }

    public static bool IsTextHeader(string cell) => TextHeaders.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static Corpus Read(ArraySegment<byte> text, string path, string? textColumn, TextCounter counter, List<string> notices)
    {
        string[] names = textColumn is null ? [.. TextHeaders, .. OnlyProse(text, path)] : [textColumn];
        TextRecords row = FindHeader(text[..text.AsSpan().TrimEnd((byte)'\n').Length], path, names, notices);
        string[] header = Texts(row);
        int column = Table.Column(header, names), id = Table.Column(header, IdHeaders), shift = -1;
        notices.AddRange(textColumn is null && !IsTextHeader(header[column]) ? [$"{path}: took the text from the column {Wording.Quote(header[column])}"] : []);

        // A first column such as user_id names the documents only if it tells them apart.
        bool guessed = id < 0 && column > 0 && (Table.IsIndexHeader(header[0]) || Table.IsIdHeader(header[0]));
        id = guessed ? 0 : id;
        (List<string> ids, Dictionary<string, int> lines) = ([], []);
        while (row.Next())
        {
            if (row.IsBlank && row.Cells.Count < header.Length)
            {
                continue;
            }

            // R's write.table gives its row names no header cell; by default they start at 1.
            shift = shift >= 0 ? shift : row.Cells.Count == header.Length + 1 && row.Text(0) == "1" && id != 0 ? 1 : 0;
            if (row.Cells.Skip(header.Length + shift).Any(cell => cell.Count > 0))
            {
                throw row.Fault($"this row has {row.Cells.Count} fields; the header has {header.Length}. Put text that holds the delimiter in quotes");
            }

            if (id >= 0 && row.Cells.Any(cell => cell.Count > 0))
            {
                ids.Add(row.Text(id + shift));
                if (ids[^1].Length == 0 || !lines.TryAdd(ids[^1], row.Line))
                {
                    string cause = ids[^1].Length == 0 ? "this document has no id" : $"id {Wording.Quote(ids[^1])} is also on line {lines[ids[^1]]}";
                    notices.Add(guessed ? $"{path}:{row.Line}: {cause}, so documents are numbered by row" : throw row.Fault(cause));
                    id = -1;
                }
            }

            if (id < 0 || ids.Count > counter.Documents)
            {
                ReadOnlySpan<byte> document = column + shift < row.Cells.Count ? row.Cells[column + shift] : [];
                counter.Add(NumberText.IsMissing(document) ? [] : document);
            }
        }

        return counter.Documents > 0 ? counter.ToCorpus(id >= 0 ? [.. ids] : null, notices) : throw new InputException("has a header and no documents", path);
    }

    // The name of the one column that holds sentences, if the first line is a header of several short names.
    private static string[] OnlyProse(ArraySegment<byte> text, string path)
    {
        var row = new TextRecords(text, Delimiter(text), 1, path);
        string[] header = row.Next() ? Texts(row) : [];
        if (header.Length < 2 || header.Any(IsProse) || Table.Column(header, TextHeaders) >= 0)
        {
            return [];
        }

        var prose = new HashSet<int>();
        while (row.Line < 50 && row.Next() && row.Cells.Count == header.Length)
        {
            prose.UnionWith(Vectors.Where(header.Length, cell => IsProse(row.Text(cell))));
        }

        return prose.Count == 1 && header[prose.Single()] is { Length: > 0 } name ? [name] : [];

        static bool IsProse(string cell) => cell.AsSpan().Count(' ') >= 3;
    }

    // The commonest mark on the first line. A header of one cell gets the tab, which leaves commas in the text alone.
    private static byte Delimiter(ArraySegment<byte> text)
    {
        ArraySegment<byte> top = text[..FirstLineLength(text)];
        return "\t;,|"u8.ToArray().MaxBy(mark => top.AsSpan().Count(mark));
    }

    private static int FirstLineLength(ReadOnlySpan<byte> text) => text.IndexOf((byte)'\n') is >= 0 and int length ? length : text.Length;

    // The rows of prose say little of the delimiter, so the header decides: it is the first line that has the column.
    private static TextRecords FindHeader(ArraySegment<byte> text, string path, string[] names, List<string> notices)
    {
        string[] first = [];
        for (int line = 1; line <= MostTitleLines && text.Count > 0; line++)
        {
            var row = new TextRecords(text, Delimiter(text), line, path);
            string[] cells = row.Next() ? Texts(row) : [];
            if (Table.Column(cells, names) >= 0)
            {
                notices.AddRange(first.Length > 0 ? [$"{path}: skipped the lines above the header on line {line}"] : []);
                return row;
            }

            (first, text) = (first.Length > 0 || row.IsBlank ? first : cells, text[Math.Min(FirstLineLength(text) + 1, text.Count)..]);
        }

        throw new InputException(
            first.Length == 0
                ? "is empty; it needs a header and a row for each document"
                : $"no column is named {Wording.Quote(names[0])}; the header has {Wording.Some(first)}. "
                    + "Give the column of text with --text-column, or a .txt file with a document on each line",
            path,
            1);
    }

    private static string[] Texts(TextRecords row) => Array.ConvertAll(Vectors.Indices(row.Cells.Count), row.Text);
}
