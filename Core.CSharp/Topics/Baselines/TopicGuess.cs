namespace Ssvh.Core.Topics;

/// <summary>Gives every topic the corpus's word frequencies: the error of having learnt nothing.</summary>
internal sealed record TopicGuess : ITopicEstimator
{
    public TopicFit Fit(TopicProblem problem, CancellationToken cancellation = default)
    {
        double[] counts = problem.Corpus.WordCounts;
        return new("guess", problem, Dense.Build(counts.Length, problem.K, (word, _) => counts[word]));
    }
}
