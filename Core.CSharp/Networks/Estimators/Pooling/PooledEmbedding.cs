namespace Ssvh.Core.Networks;

/// <summary>U holds the shares that <see cref="AutoMembership"/> pools, and η = 1. Theorem 4.1 allows any U of rank K.</summary>
internal sealed class PooledEmbedding() : Embedding("pooled-scores")
{
    internal override NodeEmbedding Embed(NetworkInput input, CancellationToken cancellation)
    {
        input.RequireLabels("pooling");
        Dense shares = PooledScores.Of(input, Folds.Of(input), cancellation).Shares;
        return new(Name, input, input.Clamp(shares), Vectors.Filled(input.K, 1));
    }
}
