using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>Counts of numbered words: triplets, with or without the UCI header, or Matrix Market's coordinate format.</summary>
internal static class CountFile
{
    // So many documents or words more than the file has bytes can only be a mistake.
    private const int Spare = 1_000_000;

    /// <summary>Whether the text has Matrix Market's banner, or opens with lines of nothing but up to three numbers, after any header.</summary>
    public static bool Recognises(ReadOnlySpan<byte> text)
    {
        string[] lines = Encoding.UTF8.GetString(text[..Math.Min(text.Length, 1000)]).Split('\n');
        static int Numbers(string line) =>
            line.Any(c => char.IsLetter(c) && c != 'e') || !line.Any(char.IsAsciiDigit) ? 0 : line.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries).Length;
        int[] widths = [.. lines.Skip(1).SkipLast(1).Where(line => line.Trim().Length > 0).Take(20).Select(Numbers)];
        return IsMatrixMarket(text) || (widths.Contains(3) && Array.TrueForAll(widths, width => width is 1 or 3));
    }

    public static Corpus Read(ArraySegment<byte> text, string path, string? vocabularyPath, List<string> notices, CancellationToken cancellation)
    {
        bool market = IsMatrixMarket(text);
        Layout layout = market ? MarketHeader(text, path, notices) : TripletHeader(text, path, notices);
        Shape? shape = layout.Shape;
        var triplets = new Triplets(layout, (int)Math.Min(Limits.Rows, (long)Spare + text.Count), cancellation);

        // Triplets from Python count from 0. A vocabulary whose last word is never used is no evidence of that; a zero is.
        int documents = shape?.Rows ?? triplets.Rebase(triplets.Rows, "documents", path, notices);
        int words = shape?.Columns ?? triplets.Rebase(triplets.Columns, "words", path, notices);
        string[]? vocabulary = vocabularyPath is null ? null : VocabularyFile.Read(vocabularyPath, market ? [words, documents] : [words], notices);
        bool transposed = market && vocabulary is not null && words != vocabulary.Length && documents == vocabulary.Length;
        (documents, words) = transposed ? (words, documents) : (documents, words);
        if (vocabulary is not null && (shape is null ? words > vocabulary.Length : words != vocabulary.Length))
        {
            throw new InputException($"has {Wording.Count(words, "word")}, but {vocabularyPath} names {vocabulary.Length}", path);
        }

        notices.AddRange(transposed ? [$"{path}: the rows were read as words, since they are as many as the vocabulary has"] : []);
        notices.AddRange(market && !transposed && (vocabulary is null || documents == words) ? [$"{path}: the rows were read as documents"] : []);
        notices.AddRange(vocabulary is null ? [$"{path}: read as counts; with no vocabulary, words are named by their numbers"] : []);
        words = vocabulary?.Length ?? words;
        string[] ids = triplets.Names(transposed ? triplets.Columns : triplets.Rows, documents);
        return new(triplets.ToMatrix(documents, words, transposed), vocabulary ?? triplets.Names(triplets.Columns, words), ids) { Notices = notices };
    }

    /// <summary>Where a header has the document, the word and the count; null unless it names all three.</summary>
    public static int[]? NamedColumns(string[] header)
    {
        int Find(params string[] starts) => Array.FindIndex(header, cell => starts.Any(start => cell.StartsWith(start, StringComparison.OrdinalIgnoreCase)));
        int[] columns = [Find("doc"), Find("word", "term"), Math.Max(Find("count", "freq"), Array.IndexOf(header, "n"))];
        return columns.Contains(-1) ? null : columns;
    }

    [MethodImpl(Blas.Hot)]
    public static double Count(RowReader row, int column) =>
        row.Number(column, "the count") is >= 0 and < 1e15 and var count ? count : throw row.Fault($"the count is {row.Text(column)}; it must be from 0 to 1e15");

    private static bool IsMatrixMarket(ReadOnlySpan<byte> text) => text.Length > 14 && Ascii.EqualsIgnoreCase(text[..14], "%%MatrixMarket"u8);

    private static int LineLength(ReadOnlySpan<byte> text) => text.IndexOf((byte)'\n') is >= 0 and int end ? end + 1 : text.Length;

    private static Layout MarketHeader(ArraySegment<byte> text, string path, List<string> notices)
    {
        string[] banner = Encoding.UTF8.GetString(text[..LineLength(text)]).ToLowerInvariant().Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        if (banner is not [_, "matrix", "coordinate", "real" or "integer" or "pattern", "general"])
        {
            throw new InputException("a corpus needs a general 'matrix coordinate' file that is real, integer or pattern", path, 1);
        }

        int line = 1;
        for (; text.AsSpan() is [(byte)'%' or (byte)'\n', ..]; line++)
        {
            text = text[LineLength(text)..];
        }

        Table table = Table.OfText(text, path, notices, line);
        RowReader row = table.Rows();
        int Size(int column, string what, int least) => Whole(row, column, $"the number of {what}", least);
        return row.Next() && row.Count == 3
            ? new(table.After(row), new(Size(0, "rows", 1), Size(1, "columns", 1), Size(2, "entries", 0), banner[3] == "pattern"))
            : throw new InputException("the numbers of rows, columns and entries are needed here", path, line);
    }

    private static Layout TripletHeader(ArraySegment<byte> text, string path, List<string> notices)
    {
        Table table = Table.OfText(text, path, notices);
        RowReader row = table.Rows();
        if (!row.Next() || row.Count > 1)
        {
            return row.Count > 1 && !row.IsNumber(1) ? ByName(table.After(row), row.Texts()) : new(table, null);
        }

        int Next(string what) => row.Next() && row.Count == 1
            ? Whole(row, 0, what, 0)
            : throw row.Fault($"{what} is needed here; a UCI header has three lines of one number each");
        var shape = new Shape(Whole(row, 0, "the number of documents", 1), Next("the number of words"), Next("the number of entries"), Pattern: false);
        return new(Table.OfText(table.After(row).Text, path, notices, row.NextLine), shape);
    }

    // A header that names all three columns may have them in any order, among others.
    private static Layout ByName(Table body, string[] header) =>
        NamedColumns(header) is { } columns ? new(body, null) { Columns = columns, Width = header.Length } : new(body, null);

    // NumPy's savetxt writes whole numbers as 1.000e+00.
    [MethodImpl(Blas.Hot)]
    private static int Whole(RowReader row, int column, string what, int least, int most = int.MaxValue)
    {
        ReadOnlySpan<byte> field = row[column];
        double value = Utf8Parser.TryParse(field, out int whole, out int used) && used == field.Length ? whole : row.Number(column, what);
        return value >= least && value <= most && double.IsInteger(value)
            ? (int)value
            : throw row.Fault($"{what} is {Wording.Quote(row.Text(column))}; a whole number from {least} to {most} is needed");
    }

    private sealed record Shape(int Rows, int Columns, int Entries, bool Pattern);

    private sealed record Layout(Table Body, Shape? Shape)
    {
        /// <summary>Where the document, the word and the count are.</summary>
        public int[] Columns { get; init; } = [0, 1, 2];

        public int Width { get; init; } = Shape is { Pattern: true } ? 2 : 3;
    }

    private sealed class Triplets
    {
        private readonly double[] counts;
        private readonly int size;
        private readonly List<int[]> fromZero = [];

        [MethodImpl(Blas.Hot)]
        public Triplets(Layout layout, int most, CancellationToken cancellation)
        {
            (Table body, Shape? shape, int[] at, int width) = (layout.Body, layout.Shape, layout.Columns, layout.Width);
            if (shape is not null && Math.Max(shape.Rows, shape.Columns) > most)
            {
                throw new InputException($"declares a {shape.Rows} × {shape.Columns} matrix; the limit for a file of this size is {most} each way", body.Path);
            }

            int lines = Math.Min(body.Text.AsSpan().Count((byte)'\n'), body.Text.Count / 4) + 1, least = shape is null ? 0 : 1;
            (Rows, Columns, counts) = (new int[lines], new int[lines], new double[lines]);
            for (RowReader row = body.Rows(); row.Next();)
            {
                cancellation.ThrowIfCancellationRequested();
                if (row.Count > width || row.Count < Math.Min(width, 3))
                {
                    throw row.Fault($"this row has {Wording.Count(row.Count, "field")}; it needs a document, a word{(width > 2 ? " and a count" : "")}");
                }

                int document = Whole(row, at[0], shape is null ? "the document" : "the first number", least, shape?.Rows ?? most);
                int word = Whole(row, at[1], shape is null ? "the word" : "the second number", least, shape?.Columns ?? most);
                double count = width == 2 ? 1 : Count(row, at[2]);
                (Rows[size], Columns[size]) = (document - 1, word - 1);
                counts[size++] = count;
            }

            if (size == 0 || size != (shape?.Entries ?? size))
            {
                throw new InputException(shape is null ? "holds no counts" : $"the header promises {shape.Entries} entries, and {size} follow", body.Path);
            }
        }

        public int[] Rows { get; }

        public int[] Columns { get; }

        /// <summary>Makes the numbers count from 0, and returns how many they cover.</summary>
        public int Rebase(int[] numbers, string noun, string path, List<string> notices)
        {
            if (numbers.AsSpan(0, size).Contains(-1))
            {
                notices.Add($"{path}: the {noun} were taken as numbered from 0");
                fromZero.Add(numbers);
                for (int at = 0; at < size; at++)
                {
                    numbers[at]++;
                }
            }

            return numbers.Max() + 1;
        }

        /// <summary>The numbers as the file wrote them.</summary>
        public string[] Names(int[] numbers, int count) => fromZero.Contains(numbers) ? ["0", .. Corpus.Numbers(count - 1)] : Corpus.Numbers(count);

        public SparseMatrix ToMatrix(int documents, int words, bool transposed)
        {
            // A stored zero would count as an occurrence.
            int kept = 0;
            for (int at = 0; at < size; at++)
            {
                (Rows[kept], Columns[kept], counts[kept]) = (Rows[at], Columns[at], counts[at]);
                kept += counts[kept] > 0 ? 1 : 0;
            }

            return SparseMatrix.FromTriplets(documents, words, (transposed ? Columns : Rows).AsSpan(0, kept), (transposed ? Rows : Columns).AsSpan(0, kept), counts.AsSpan(0, kept));
        }
    }
}
