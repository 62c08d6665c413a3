namespace Ssvh.Core.Topics;

/// <summary>The topic weights of a corpus's documents.</summary>
public sealed class DocumentScores
{
    internal DocumentScores(Corpus corpus, Dense weights, int[] empty, string[] unseenWords, double unseenCount, int unconverged)
    {
        Ids = corpus.DocumentIds;
        Gamma = weights;
        Empty = empty;
        UnseenWords = unseenWords;
        UnseenCount = unseenCount;
        List<string> warnings = [];
        if (empty.Length > 0)
        {
            warnings.Add($"equal weights were given to {Wording.Count(empty.Length, "document")} with no word of the vocabulary: "
                + Wording.Some(Array.ConvertAll(empty, i => Ids[i])));
        }

        if (unseenWords.Length > 0)
        {
            string percent = Wording.Number(100 * unseenCount / corpus.TotalCount);
            warnings.Add($"left out {Wording.Count(unseenWords.Length, "word")} that no topic has, {percent}% of the text: {Wording.Some(unseenWords)}");
        }

        if (unconverged > 0)
        {
            warnings.Add($"the weights of {Wording.Count(unconverged, "document")} reached the limit of steps before they converged");
        }

        Warnings = warnings;
    }

    /// <summary>The n documents' ids.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>Γ̂′, n×K; each row sums to 1.</summary>
    public Matrix Weights => Gamma.ToMatrix();

    /// <summary>The 0-based rows of the documents with no word of the model. Their weights are equal.</summary>
    public IReadOnlyList<int> Empty { get; }

    /// <summary>The words that no topic has, commonest first.</summary>
    public IReadOnlyList<string> UnseenWords { get; }

    /// <summary>How often those words occur in all.</summary>
    public double UnseenCount { get; }

    /// <summary>Empty documents, unseen words and any failure to converge, in words.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Dense Gamma { get; }
}
