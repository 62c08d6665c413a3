namespace Ssvh.Core.Topics;

/// <summary>Finds words in a vocabulary: as written if possible, and otherwise after the tokeniser's normalisation.</summary>
internal sealed class WordIndex
{
    private readonly Dictionary<string, int> exact;
    private readonly Lazy<ILookup<string, int>> normalised;

    public WordIndex(IReadOnlyList<string> vocabulary, int[] words)
    {
        exact = new(words.Length);
        foreach (int word in words)
        {
            exact[vocabulary[word]] = word;
        }

        normalised = new(() => words.ToLookup(word => Tokeniser.Key(vocabulary[word])));
    }

    /// <summary>The word's position, or −1.</summary>
    public int Find(string word) => exact.TryGetValue(word, out int position) ? position
        : Tokeniser.Key(word) is { Length: > 0 } key ? normalised.Value[key].FirstOrDefault(-1)
        : -1;

    /// <summary>Every word that a seed names.</summary>
    public List<int> Matching(string seed)
    {
        if (exact.TryGetValue(seed, out int position))
        {
            return [position];
        }

        string key = Tokeniser.Key(seed);
        return key.Length == 0 ? []
            : !Glob.IsPattern(key) ? [.. normalised.Value[key]]
            : [.. normalised.Value.Where(entry => Glob.Matches(key, entry.Key)).SelectMany(entry => entry)];
    }
}
