namespace Ssvh.Core.Topics;

/// <summary>
/// Reads a corpus from a text file with a document a line, a folder of text files, a table with a column of text,
/// <c>document word count</c> triplets with or without the UCI header, or a Matrix Market file.
/// </summary>
public static class CorpusReader
{
    /// <summary>A corpus to fit. The seeds' phrases become single words, and their words escape every limit.</summary>
    /// <exception cref="InputException">The files cannot be read as a corpus.</exception>
    public static Corpus Read(string path, SeedWords? seeds = null, CorpusOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        string[] keys = seeds is null ? [] : [.. seeds.Seeds.Select(seed => Tokeniser.Key(seed.Pattern))];
        Corpus corpus = WordFilter.Apply(ReadAll(path, keys, options, null, cancellation), keys, options);
        corpus.ReleaseScratch();
        return corpus.TotalCount > 0 ? corpus : throw new InputException("has no words, once stop words, numbers and the frequency limits are applied", path);
    }

    /// <summary>
    /// Documents for a model to score. The model's vocabulary supplies the phrases, and no frequency limit applies.
    /// Stop words matter only to which words are reported as unseen.
    /// </summary>
    /// <exception cref="InputException">The files cannot be read as a corpus.</exception>
    public static Corpus ReadFor(TopicModel model, string path, CorpusOptions? options = null, CancellationToken cancellation = default)
    {
        options = (options ?? new()) with { MinCount = 0, MaxShare = 1 };
        string[] keys = [.. model.Vocabulary.Select(Tokeniser.Key)];
        return WordFilter.Apply(ReadAll(path, keys, options, model, cancellation), keys, options);
    }

    private static Corpus ReadAll(string path, string[] keys, CorpusOptions options, TopicModel? model, CancellationToken cancellation) =>
        CorpusFormats.Read(path, size => new TextCounter(keys, size, cancellation), options, model, cancellation);
}
