namespace Ssvh.Core.Networks;

/// <summary>U holds each node's shares of the diffused labels, and η = 1.</summary>
internal sealed class LabelDiffusion() : Embedding("diffused-labels")
{
    internal override NodeEmbedding Embed(NetworkInput input, CancellationToken cancellation)
    {
        // Each class gets the total score that its labels had, whatever their degrees. A node that is not reached has no shares.
        Dense scores = new LabelSpreading().Diffuse(input, cancellation);
        double[] totals = scores.ColumnSums();
        Dense balanced = scores.ScaleColumns(Vectors.Build(input.K, k => totals[k] > 0 ? input.Prior[k] / totals[k] : 0));
        Dense shares = balanced.ScaleRows(balanced.RowSums().Map(sum => sum > LabelSpreading.SmallestScore ? 1 / sum : 0));
        return new(Name, input, shares, Vectors.Filled(input.K, 1));
    }
}
