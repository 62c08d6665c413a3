namespace Ssvh.Core.Networks;

/// <summary>An estimator of each node's shares in K communities.</summary>
public interface IMembershipEstimator
{
    /// <summary>Estimates the memberships. The same input always gives the same fit.</summary>
    /// <exception cref="InputException">The input or an option does not suit the method.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    NetworkFit Fit(NetworkInput input, CancellationToken cancellation = default);
}
