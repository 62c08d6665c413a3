namespace Ssvh.Core.Networks;

/// <summary>U holds each node's shares of the diffused labels, and η = 1.</summary>
internal sealed class LabelDiffusion() : Embedding("diffused-labels")
{
    /// <summary>Shares in which each class has the total score that its labels had, whatever their degrees. A node not reached has none.</summary>
    public static Dense Shares(Dense scores, NetworkInput input)
    {
        double[] totals = scores.ColumnSums();
        Dense balanced = scores.ScaleColumns(Vectors.Build(input.K, k => totals[k] > 0 ? input.Prior[k] / totals[k] : 0));
        return balanced.ScaleRows(balanced.RowSums().Map(sum => sum > LabelSpreading.SmallestScore ? 1 / sum : 0));
    }

    public NodeEmbedding From(Dense scores, NetworkInput input) => new(Name, input, Shares(scores, input), Vectors.Filled(input.K, 1));

    internal override NodeEmbedding Embed(NetworkInput input, CancellationToken cancellation) => From(new LabelSpreading().Diffuse(input, cancellation), input);
}
