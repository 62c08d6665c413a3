using System.Globalization;
using System.Text;
using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>A list of words, in which a word's number is its line, or a table with a column of words.</summary>
internal static class VocabularyFile
{
    private static readonly string[] Headers = ["word", "words", "term", "terms", "token", "tokens", "vocab", "vocabulary", "feature", "x", "v1", "0"];

    /// <summary>The words in order. <paramref name="used"/>, the numbers of words that the counts could have, tells a header from a word.</summary>
    public static string[] Read(string path, int[] used, List<string> notices)
    {
        ArraySegment<byte> text = InputFile.ReadUtf8(path, notices);
        (string Word, int Line)[] entries = Tabled(text, path, notices) ?? Listed(text, path, used, notices);
        var seen = new Dictionary<string, int>();
        foreach ((string word, int line) in entries)
        {
            if (word.Length == 0 || !seen.TryAdd(word, line))
            {
                string cause = word.Length == 0 ? "this line is blank; each line needs a word, since its number is the word's" : $"{Wording.Quote(word)} is also on line {seen[word]}";
                throw new InputException(cause, path, line);
            }
        }

        return Array.ConvertAll(entries, entry => entry.Word);
    }

    private static (string Word, int Line)[] Listed(ArraySegment<byte> text, string path, int[] used, List<string> notices)
    {
        string[] lines = Encoding.UTF8.GetString(text).TrimEnd().Split('\n', StringSplitOptions.TrimEntries);
        bool fits = used.Contains(lines.Length), oneOver = !fits && used.Contains(lines.Length - 1);
        bool header = Headers.Contains(Unquoted(lines[0]), StringComparer.OrdinalIgnoreCase) && (oneOver || (!fits && TextSources.Extension(path) is ".csv" or ".tsv"));
        if (header || oneOver)
        {
            notices.Add($"{path}:1: " + (header
                ? $"took {Wording.Quote(lines[0])} as a header"
                : $"the last word is never used; if {Wording.Quote(lines[0])} is a header, remove it, or every word is misnamed"));
        }

        return [.. lines.Select((line, index) => (Unquoted(line), index + 1)).Skip(header ? 1 : 0)];
    }

    // Null unless there are several columns, and a header names the words or a column numbers them from 0 or 1 in some order.
    private static (string Word, int Line)[]? Tabled(ArraySegment<byte> text, string path, List<string> notices)
    {
        (List<string> remarks, List<(string[] Cells, int Line)> rows) = ([], []);
        try
        {
            for (RowReader row = Table.OfText(text, path, remarks).Rows(); row.Next();)
            {
                rows.Add((row.Texts(), row.Line));
            }
        }
        catch (InputException)
        {
            // A plain list may have a word with a stray quote.
            return null;
        }

        if (rows is not [({ Length: > 1 } top, _), _, ..])
        {
            return null;
        }

        int Counter(int skip) => Array.FindIndex(Vectors.Indices(top.Length), column => Counts([.. rows.Skip(skip).Select(row => Number(row.Cells, column))]));
        int header = Counter(0) >= 0 ? 0 : 1, number = Counter(header);
        int word = Array.FindIndex(Vectors.Indices(top.Length), column => header == 1 && column != number && Headers.Contains(top[column], StringComparer.OrdinalIgnoreCase));
        if (number < 0 && word < 0)
        {
            return null;
        }

        notices.AddRange(remarks);
        word = word >= 0 ? word : number == 0 ? 1 : 0;
        return [.. rows.Skip(header).OrderBy(row => number < 0 ? 0 : Number(row.Cells, number)).Select(row => (row.Cells.ElementAtOrDefault(word) ?? "", row.Line))];
    }

    private static double Number(string[] cells, int column) =>
        double.TryParse(cells.ElementAtOrDefault(column), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number) ? number : -1;

    private static bool Counts(double[] numbers) =>
        numbers.Min() is (0 or 1) and var first && numbers.Order().Select((number, rank) => number - rank).All(start => start == first);

    private static string Unquoted(string line) => line is ['"', .. var inside, '"'] ? inside : line;
}
