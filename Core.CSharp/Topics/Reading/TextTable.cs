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

    public static Corpus Read(ArraySegment<byte> text, string path, string? textColumn, TextCounter counter, List<string> notices)
    {
        string[] names = textColumn is null ? TextHeaders : [textColumn];
        TextRecords row = FindHeader(text[..text.AsSpan().TrimEnd((byte)'\n').Length], path, names, notices);
        string[] header = Texts(row);
        int column = Find(header, names), id = Find(header, IdHeaders), shift = -1;
        id = id < 0 && column > 0 && (Table.IsIndexHeader(header[0]) || Table.IsIdHeader(header[0])) ? 0 : id;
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
                ids.Add(row.Text(id + shift) is { Length: > 0 } name ? name : throw row.Fault("this document has no id"));
                if (!lines.TryAdd(ids[^1], row.Line))
                {
                    throw row.Fault($"id {Wording.Quote(ids[^1])} is also on line {lines[ids[^1]]}");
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

    // The rows of prose say little of the delimiter, so the header decides: it is the first line that has the column.
    private static TextRecords FindHeader(ArraySegment<byte> text, string path, string[] names, List<string> notices)
    {
        string[] first = [];
        for (int line = 1; line <= MostTitleLines && text.Count > 0; line++)
        {
            int end = text.AsSpan().IndexOf((byte)'\n') is >= 0 and int length ? length : text.Count;
            ArraySegment<byte> top = text[..end];

            // A header of one cell gets the tab, which leaves commas in the text alone.
            byte delimiter = "\t;,|"u8.ToArray().MaxBy(mark => top.AsSpan().Count(mark));
            var row = new TextRecords(text, delimiter, line, path);
            string[] cells = row.Next() ? Texts(row) : [];
            if (Find(cells, names) >= 0)
            {
                notices.AddRange(first.Length > 0 ? [$"{path}: skipped the lines above the header on line {line}"] : []);
                return row;
            }

            (first, text) = (first.Length > 0 || row.IsBlank ? first : cells, text[Math.Min(end + 1, text.Count)..]);
        }

        throw new InputException(
            first.Length == 0
                ? "is empty; it needs a header and a row for each document"
                : $"no column is named {Wording.Quote(names[0])}; the header has {Wording.Some(first)}. Name the column of text, or give a .txt file with a document on each line",
            path,
            1);
    }

    private static string[] Texts(TextRecords row) => Array.ConvertAll(Vectors.Indices(row.Cells.Count), row.Text);

    private static int Find(string[] header, string[] names) =>
        names.Select(name => Array.FindIndex(header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase))).FirstOrDefault(found => found >= 0, -1);
}
