namespace Ssvh.Core.Topics;

/// <summary>An estimator of topics from word counts.</summary>
public interface ITopicEstimator
{
    /// <summary>Estimates the topics. The same problem always gives the same fit.</summary>
    /// <exception cref="InputException">The problem or an option does not suit the method.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    TopicFit Fit(TopicProblem problem, CancellationToken cancellation = default);
}
