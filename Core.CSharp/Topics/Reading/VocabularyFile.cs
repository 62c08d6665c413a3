using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>A list of words, in which a word's number is its line.</summary>
internal static class VocabularyFile
{
    public static string[] Read(string path, List<string> notices)
    {
        string[] words = InputFile.ReadText(path, notices).TrimEnd().Split('\n', StringSplitOptions.TrimEntries);

        // R quotes every word.
        if (Array.TrueForAll(words, word => word is ['"', .., '"']))
        {
            words = Array.ConvertAll(words, word => word[1..^1]);
        }

        var lines = new Dictionary<string, int>();
        for (int line = 1; line <= words.Length; line++)
        {
            string word = words[line - 1];
            if (word.Length == 0 || !lines.TryAdd(word, line))
            {
                throw new InputException(
                    word.Length == 0 ? "this line is blank; each line needs a word, since its number is the word's" : $"{Wording.Quote(word)} is also on line {lines[word]}", path, line);
            }
        }

        return words;
    }
}
