using System.Runtime.CompilerServices;

namespace Ssvh.Core.Topics;

/// <summary>Leaves out stop words, numbers, and words that are too rare or too common, but never a seed.</summary>
internal static class WordFilter
{
    // In less text than this, most words occur once, and dropping them would empty the documents.
    private const int SmallText = 10_000;

    public static Corpus Apply(Corpus corpus, string[] seedKeys, CorpusOptions options)
    {
        bool text = corpus.Openings is not null;
        HashSet<string> stop = options.StopWords is { } given ? [.. given.Select(Tokeniser.Key)] : text ? [.. EnglishStopWords.All] : [], seeds = [.. seedKeys];
        string[] globs = Array.FindAll(seedKeys, Glob.IsPattern);
        int least = options.MinCount ?? (text && corpus.TotalCount >= SmallText ? 2 : 0), stopped = 0, rare = 0, common = 0;
        if (!text && stop.Count == 0 && least == 0 && options.MaxShare == 1)
        {
            return corpus;
        }

        bool Keeps(int word)
        {
            string key = text ? corpus.Vocabulary[word] : Tokeniser.Key(corpus.Vocabulary[word]);

            // A word that occurs only inside phrases has no count.
            if (text && corpus.WordCounts[word] == 0)
            {
                return false;
            }

            bool isStop = stop.Contains(key) || (text && IsNumber(key)), isRare = corpus.WordCounts[word] < least;
            bool isCommon = options.MaxShare < 1 && corpus.ByWord.RowIndices(word).Length > options.MaxShare * corpus.Lengths.Length;
            if (!(isStop || isRare || isCommon) || seeds.Contains(key) || Array.Exists(globs, glob => Glob.Matches(glob, key)))
            {
                return true;
            }

            (isStop ? ref stopped : ref isRare ? ref rare : ref common)++;
            return false;
        }

        int[] kept = Vectors.Where(corpus.Vocabulary.Count, Keeps);
        List<string> dropped = [];
        dropped.AddRange(stopped == 0 ? [] : [$"{stopped} as stop words or numbers"]);
        dropped.AddRange(rare == 0 ? [] : [$"{rare} for occurring fewer than {least} times"]);
        dropped.AddRange(common == 0 ? [] : [$"{common} for occurring in more than {Wording.Number(100 * options.MaxShare)}% of documents"]);
        return new(KeepColumns(corpus.ByDocument, kept), Array.ConvertAll(kept, word => corpus.Vocabulary[word]), [.. corpus.DocumentIds])
        {
            Openings = corpus.Openings,
            Origin = corpus.Origin,
            Notices = dropped.Count == 0 ? corpus.Notices : [.. corpus.Notices, $"kept {Wording.Count(kept.Length, "distinct word")} and left out {string.Join(", ", dropped)}"],
        };
    }

    private static bool IsNumber(string word) => char.IsDigit(word[0]) && word.All(char.IsDigit);

    // Reuses the matrix's arrays, which are the largest that a fit holds.
    [MethodImpl(Blas.Hot)]
    private static SparseMatrix KeepColumns(SparseMatrix matrix, int[] kept)
    {
        var renamed = new int[matrix.Columns];
        Array.Fill(renamed, -1);
        for (int column = 0; column < kept.Length; column++)
        {
            renamed[kept[column]] = column;
        }

        (int[] starts, int[] indices, double[] values, int size) = (new int[matrix.Rows + 1], matrix.Indices, matrix.Values!, 0);
        for (int row = 0; row < matrix.Rows; starts[++row] = size)
        {
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
            {
                (indices[size], values[size]) = (renamed[indices[at]], values[at]);
                size += indices[size] >= 0 ? 1 : 0;
            }
        }

        return new(matrix.Rows, kept.Length, starts, indices, values);
    }
}
