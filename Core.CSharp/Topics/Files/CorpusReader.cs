using Ssvh.Core.Files;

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

    private static Corpus ReadAll(string path, string[] keys, CorpusOptions options, TopicModel? model, CancellationToken cancellation)
    {
        options.Check();
        List<string> notices = [];
        TextCounter Counter(int size) => new(keys, size, cancellation);
        if (Directory.Exists(path))
        {
            InputException.ThrowUnless(options is { VocabularyPath: null, TextColumn: null }, "a folder of text files takes neither a vocabulary nor a text column");
            return TextSources.Folder(path, Counter(1 << 20), notices);
        }

        byte[] bytes = InputFile.ReadBytes(path);
        bool workbook = Workbook.Recognises(bytes);
        ArraySegment<byte> content = workbook ? Workbook.ToCsv(bytes, path, notices) : InputFile.ToUtf8(bytes, path, notices);
        InputException.ThrowUnless(options.VocabularyPath is null || options.TextColumn is null, "received a vocabulary and a text column; a corpus is either counts or text");
        if (options.VocabularyPath is not null || (options.TextColumn is null && CountFile.Recognises(content)))
        {
            // Numbers mean nothing to a model whose words have names, unless a vocabulary gives them the same names.
            return options.VocabularyPath is null && model is not null && !model.Vocabulary.All(word => word.All(char.IsAsciiDigit))
                ? throw new InputException("holds counts of numbered words; give the vocabulary that the numbers refer to", path)
                : CountFile.Read(content, path, options.VocabularyPath, notices, cancellation);
        }

        if (content.AsSpan().StartsWith("{\""u8) || content.AsSpan().StartsWith("[{\""u8))
        {
            throw new InputException("looks like JSON, whose keys would be counted as words; save the texts as a CSV column, or one on each line", path, 1);
        }

        return options.TextColumn is null && TidyCounts.Recognises(content, path) ? TidyCounts.Read(content, path, notices, cancellation)
            : workbook || options.TextColumn is not null || TextTable.Recognises(content, path)
                ? TextTable.Read(content, path, options.TextColumn, Counter(content.Count), notices)
            : TextSources.Lines(content, path, Counter(content.Count), notices);
    }
}
