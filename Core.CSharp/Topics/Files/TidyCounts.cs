using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>A table of document, word and count in which the words are spelt out, as tidy text tools write it.</summary>
internal static class TidyCounts
{
    private const int SampleBytes = 1 << 12, MostColumns = 8;

    /// <summary>Whether a header names the three columns and none of text, above a word and a count.</summary>
    public static bool Recognises(ArraySegment<byte> text, string path)
    {
        try
        {
            RowReader row = Table.OfText(text[..(text.AsSpan(0, Math.Min(text.Count, SampleBytes)).LastIndexOf((byte)'\n') + 1)], path, []).Rows();
            return row.Next() && row.Count <= MostColumns && row.Texts() is var header && !header.Any(TextTable.IsTextHeader)
                && CountFile.NamedColumns(header) is [_, var word, var count] && row.Next() && !row.IsNumber(word) && row.IsNumber(count);
        }
        catch (InputException)
        {
            // Prose need not be a well-formed table.
            return false;
        }
    }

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
