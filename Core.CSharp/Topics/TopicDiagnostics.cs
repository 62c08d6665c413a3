namespace Ssvh.Core.Topics;

/// <summary>What fit.json says of the quality of a fit of topics. A figure that the method lacks is null.</summary>
public sealed record TopicDiagnostics
{
    internal TopicDiagnostics(TopicProblem problem, TopicFit fit)
    {
        Method = fit.Method;
        Reason = fit.Reason;
        Documents = problem.Corpus.DocumentIds.Count;
        Words = problem.Corpus.Vocabulary.Count;
        Seeds = problem.Seeds.Length;
        Iterations = fit.Iterations;
        Converged = fit.Converged;
    }

    /// <inheritdoc cref="TopicFit.Method"/>
    public string Method { get; }

    /// <inheritdoc cref="TopicFit.Reason"/>
    public string? Reason { get; }

    /// <summary>The number of documents, n.</summary>
    public int Documents { get; }

    /// <summary>The size of the vocabulary, p.</summary>
    public int Words { get; }

    /// <summary>The number of the vocabulary's words that are seeds, N.</summary>
    public int Seeds { get; }

    /// <inheritdoc cref="TopicFit.Iterations"/>
    public int? Iterations { get; }

    /// <inheritdoc cref="TopicFit.Converged"/>
    public bool? Converged { get; }
}
