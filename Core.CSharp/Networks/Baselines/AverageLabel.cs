namespace Ssvh.Core.Networks;

/// <summary>Ignores the edges, and gives every node the average label. A method that does no better has found nothing.</summary>
internal sealed record AverageLabel : IMembershipEstimator
{
    public NetworkFit Fit(NetworkInput input, CancellationToken cancellation = default) =>
        new("guess", input, new Dense(input.Network.NodeCount, input.K).ShiftRows(input.Prior), node => input.Informed[node]);
}
