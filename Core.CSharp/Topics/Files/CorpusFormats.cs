using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>Finds the format of a corpus, and counts all its words.</summary>
internal static class CorpusFormats
{
    public static Corpus Read(string path, Func<int, TextCounter> counter, CorpusOptions options, TopicModel? model, CancellationToken cancellation)
    {
        options.Check();
        List<string> notices = [];
        if (Directory.Exists(path))
        {
            InputException.ThrowUnless(options is { VocabularyPath: null, TextColumn: null }, "a folder of text files takes neither a vocabulary nor a text column");
            return TextSources.Folder(path, counter(1 << 20), notices);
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
                ? TextTable.Read(content, path, options.TextColumn, counter(content.Count), notices)
            : TextSources.Lines(content, path, counter(content.Count), notices);
    }
}
