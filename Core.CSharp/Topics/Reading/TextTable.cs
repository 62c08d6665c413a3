using System.Text;
using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>A table with a document in each row.</summary>
internal static class TextTable
{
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

    public static Corpus Read(Table table, string? textColumn, TextCounter counter, List<string> notices)
    {
        RowReader row = table.Rows();
        string[] header = row.Next() ? row.Texts() : throw new InputException("is empty; it needs a header and a row for each document", table.Path);
        int cells = row.Cells, column = Find(header, textColumn is null ? TextHeaders : [textColumn]);
        if (column < 0)
        {
            throw row.Fault($"no column is named {Wording.Quote(textColumn ?? "text")}; the header has {Wording.Some(header)}. Name the column of text, or give a .txt file with a document on each line");
        }

        // R's write.table gives its row names no header cell.
        Table body = table.After(row);
        int shift = IsOneWider(body, cells) && body.Text.AsSpan() is [(byte)'"', ..] ? 1 : 0;
        int id = Find(header, IdHeaders) is >= 0 and int named ? named + shift
            : shift == 1 || (column > 0 && (Table.IsIndexHeader(header[0]) || Table.IsIdHeader(header[0]))) ? 0
            : -1;
        (List<string> ids, Dictionary<string, int> lines) = ([], []);
        for (row = body.Rows(); row.Next();)
        {
            if (row.Count > cells + shift)
            {
                throw row.Fault($"this row has {row.Count} fields; the header has {cells}. Put text that holds the delimiter in quotes");
            }

            if (id >= 0)
            {
                ids.Add(row[id].IsEmpty ? throw row.Fault("this document has no id") : row.Text(id));
                if (!lines.TryAdd(ids[^1], row.Line))
                {
                    throw row.Fault($"id {Wording.Quote(ids[^1])} is also on line {lines[ids[^1]]}");
                }
            }

            counter.Add(row.IsMissing(column + shift) ? [] : row[column + shift]);
        }

        return counter.Documents > 0 ? counter.ToCorpus(id >= 0 ? [.. ids] : null, notices) : throw new InputException("has a header and no documents", table.Path);
    }

    private static int Find(string[] header, string[] names) =>
        names.Select(name => Array.FindIndex(header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase))).FirstOrDefault(found => found >= 0, -1);

    private static bool IsOneWider(Table body, int cells)
    {
        RowReader row = body.Rows();
        while (row.Next())
        {
            if (row.Cells != cells + 1)
            {
                return false;
            }
        }

        return true;
    }
}
