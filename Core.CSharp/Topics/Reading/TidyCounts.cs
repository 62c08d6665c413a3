using System.Text;
using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>A table of document, word and count in which the words are spelt out, as tidy text tools write it.</summary>
internal static class TidyCounts
{
    /// <summary>Whether the first line is such a header, with nothing else but an index.</summary>
    public static bool Recognises(ReadOnlySpan<byte> text) =>
        text.IndexOf((byte)'\n') is > 0 and < 100 and int end
        && Encoding.UTF8.GetString(text[..end]).Replace("\"", "", StringComparison.Ordinal).Split([',', ';', '\t'], StringSplitOptions.TrimEntries) is var header
        && header.Count(cell => !Table.IsIndexHeader(cell)) == 3
        && !header.Any(cell => cell.Contains(' ') || TextTable.IsTextHeader(cell))
        && CountFile.NamedColumns(header) is not null;

    public static Corpus Read(ArraySegment<byte> text, string path, List<string> notices, CancellationToken cancellation)
    {
        RowReader row = Table.OfText(text, path, notices).Rows();
        int[] at = (row.Next() ? CountFile.NamedColumns(row.Texts()) : null) ?? throw new InputException("needs the columns document, word and count", path);
        (OrderedDictionary<string, int> documents, OrderedDictionary<string, int> words) = ([], []);
        (List<int> rows, List<int> columns, List<double> counts) = ([], [], []);
        int Number(OrderedDictionary<string, int> known, int column)
        {
            known.TryAdd(row[column].IsEmpty ? throw row.Fault("this row needs a document, a word and a count") : row.Text(column), 0, out int number);
            return number;
        }

        while (row.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            (int document, int word, double count) = (Number(documents, at[0]), Number(words, at[1]), CountFile.Count(row, at[2]));
            if (count > 0)
            {
                rows.Add(document);
                columns.Add(word);
                counts.Add(count);
            }
        }

        return counts.Count > 0
            ? new(SparseMatrix.FromTriplets(documents.Count, words.Count, [.. rows], [.. columns], [.. counts]), [.. words.Keys], [.. documents.Keys]) { Notices = notices }
            : throw new InputException("holds no counts", path);
    }
}
