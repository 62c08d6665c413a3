using System.Runtime.CompilerServices;
using System.Text;

namespace Ssvh.Core.Topics;

/// <summary>Counts the words of one document after another. A phrase counts as one word, and its parts do not count there.</summary>
internal sealed class TextCounter
{
    private const int OpeningLength = 160;

    private readonly CancellationToken cancellation;
    private readonly WordTable words = new();
    private readonly CountRows rows;
    private readonly List<string> openings = [];

    // Longest first, so that "new york times" wins over "new york".
    private readonly string[][] phrases;
    private readonly List<string[][]> phrasesFrom = [];
    private readonly char[] word = new char[256];
    private char[] characters = new char[1024];
    private int[] tokens = new int[1024];

    /// <summary>The keys are seeds in the tokeniser's form; those of several words are the phrases. The size of the text is only a hint.</summary>
    public TextCounter(string[] keys, int bytes, CancellationToken cancellation)
    {
        (this.cancellation, rows) = (cancellation, new(Math.Min(bytes / 5, 1 << 26)));
        phrases = Array.ConvertAll(Array.FindAll(keys, key => key.Contains(' ')), key => key.Split(' '));
        Array.Sort(phrases, (first, second) => second.Length - first.Length);
    }

    public int Documents => rows.Rows;

    [MethodImpl(Blas.Hot)]
    public void Add(ReadOnlySpan<byte> utf8)
    {
        cancellation.ThrowIfCancellationRequested();
        characters = characters.Length < utf8.Length ? new char[utf8.Length] : characters;
        ReadOnlySpan<char> text = characters.AsSpan(0, Encoding.UTF8.GetChars(utf8, characters));
        openings.Add(Opening(text));
        int count = 0;
        for (var tokeniser = new Tokeniser(text, word); tokeniser.MoveNext(); count++)
        {
            if (count == tokens.Length)
            {
                Array.Resize(ref tokens, 2 * count);
            }

            tokens[count] = words.Number(tokeniser.Current);
        }

        for (int at = 0, length; at < count; at += length)
        {
            length = phrases.Length == 0 ? 1 : PhraseLength(at, count);
            rows.Add(length == 1 ? tokens[at] : Join(at, length));
        }

        rows.EndRow();
    }

    public Corpus ToCorpus(string[]? ids, List<string> notices)
    {
        string[] vocabulary = words.ToArray();
        if (!Array.TrueForAll(vocabulary, entry => Ascii.IsValid(entry)) && !Tokeniser.CanNormalise)
        {
            notices.Add(".NET is running in invariant globalization mode, so different encodings of the same accented word count as different words");
        }

        return new(rows.ToMatrix(vocabulary.Length), vocabulary, ids) { Openings = [.. openings], Notices = notices };
    }

    private static string Opening(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        int end = text.Length <= OpeningLength ? text.Length : text[..OpeningLength].LastIndexOf(' ') is > 0 and int space ? space : OpeningLength;
        end -= end > 0 && char.IsHighSurrogate(text[end - 1]) ? 1 : 0;
        return string.Concat(text[..end], end < text.Length ? "…" : "").Replace('\n', ' ');
    }

    private int Join(int at, int length) => words.Number(string.Join(' ', tokens[at..(at + length)].Select(token => words[token])));

    private int PhraseLength(int at, int count)
    {
        while (phrasesFrom.Count <= tokens[at])
        {
            phrasesFrom.Add(PhrasesFrom(words[phrasesFrom.Count]));
        }

        foreach (string[] phrase in phrasesFrom[tokens[at]])
        {
            int length = 1;
            while (length < phrase.Length && at + length < count && Glob.Matches(phrase[length], words[tokens[at + length]]))
            {
                length++;
            }

            if (length == phrase.Length)
            {
                return length;
            }
        }

        return 1;
    }

    private string[][] PhrasesFrom(string first) => Array.FindAll(phrases, phrase => Glob.Matches(phrase[0], first));
}
