using System.Globalization;
using System.Text.RegularExpressions;
using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>A list of words, in which a word's number is its line, or a table of words beside their numbers.</summary>
internal static partial class VocabularyFile
{
    private static readonly string[] Headers = ["word", "words", "term", "terms", "token", "tokens", "vocab", "vocabulary", "feature", "x", "v1", "0"];

    /// <summary>The words in order. <paramref name="used"/>, the numbers of words that the counts could have, tells a header from a word.</summary>
    public static string[] Read(string path, int[] used, List<string> notices)
    {
        string[] lines = InputFile.ReadText(path, notices).TrimEnd().Split('\n', StringSplitOptions.TrimEntries);
        (string Word, int Line)[] entries = Numbered(lines) ?? Listed(lines, path, used, notices);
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

    private static (string Word, int Line)[] Listed(string[] lines, string path, int[] used, List<string> notices)
    {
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

    // Null unless every row, after any header, has a number on the same side, and the numbers count from 0 or 1 in some order.
    private static (string Word, int Line)[]? Numbered(string[] lines)
    {
        foreach (Regex form in new[] { NumberFirst(), NumberLast() }.Where(form => form.IsMatch(lines[^1])))
        {
            (Match Row, int Line)[] rows = [.. lines.Select((line, index) => (form.Match(line), index + 1)).Skip(form.IsMatch(lines[0]) ? 0 : 1)];
            int Number(Match row) => row.Success ? int.Parse(row.Groups["number"].ValueSpan, CultureInfo.InvariantCulture) : -1;
            rows = [.. rows.OrderBy(row => Number(row.Row))];
            if (Number(rows[0].Row) is (0 or 1) and int first && rows.Select(row => Number(row.Row)).SequenceEqual(Enumerable.Range(first, rows.Length)))
            {
                return Array.ConvertAll(rows, row => (Unquoted(row.Row.Groups["word"].Value.Trim()), row.Line));
            }
        }

        return null;
    }

    private static string Unquoted(string cell) => cell is ['"', .. var inside, '"'] ? inside.Replace("\"\"", "\"", StringComparison.Ordinal) : cell;

    [GeneratedRegex("""^"?(?<number>[0-9]{1,9})"?[,;\t ](?<word>.+)$""")]
    private static partial Regex NumberFirst();

    [GeneratedRegex("""^(?<word>.+)[,;\t ]"?(?<number>[0-9]{1,9})"?$""")]
    private static partial Regex NumberLast();
}
