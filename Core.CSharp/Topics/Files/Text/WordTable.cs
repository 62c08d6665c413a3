using System.Runtime.CompilerServices;

namespace Ssvh.Core.Topics;

/// <summary>Numbers words in order of first sight, making a string only for a new one.</summary>
internal sealed class WordTable
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> numbers = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<string> words = [];

    public int Count => words.Count;

    public string this[int number] => words[number];

    [MethodImpl(Blas.Hot)]
    public int Number(ReadOnlySpan<char> word)
    {
        if (!numbers.TryGetValue(word, out int number))
        {
            words.Add(word.ToString());
            number = words.Count - 1;
            numbers.Dictionary[words[number]] = number;
        }

        return number;
    }

    public string[] ToArray() => [.. words];
}
