using Ssvh.Core.VertexHunting;

namespace Ssvh.Core.Topics;

/// <summary>The losses of the paper's Table 3, each after the best matching P of the topics.</summary>
public static class TopicLosses
{
    /// <summary>‖ÂP − A‖_F / K.</summary>
    public static double TopicError(TopicFit fit, PlsiModel truth) => Error(fit.Model.A, truth);

    /// <summary>
    /// ‖PV̂ − V‖_F / K, where V is the true simplex under the fit's own U and η, so only fits with the same projection
    /// compare. Null if the fit has no embedding.
    /// </summary>
    public static double? VertexError(TopicFit fit, PlsiModel truth) =>
        fit.Embedding is { } embedding ? Losses.VertexError(embedding.Vertices, TrueVertices(embedding, truth).ToMatrix()) : null;

    /// <summary>The error in A, less that of Algorithm 3 given the true vertices. Null if the fit has no embedding.</summary>
    public static double? ExcessError(TopicFit fit, PlsiModel truth) =>
        fit.Embedding is { } embedding ? TopicError(fit, truth) - Error(embedding.Projected.Topics(TrueVertices(embedding, truth), []), truth) : null;

    /// <summary>The mean absolute error of a document's weights, summed over topics, with the matching that is best for A.</summary>
    public static double WeightError(TopicFit fit, PlsiModel truth, CancellationToken cancellation = default)
    {
        Dense weights = fit.Documents(cancellation).Gamma;
        CheckDocuments(weights.Rows, truth);
        int[] order = Losses.Match(fit.Model.A.Transpose(), truth.Topics.A.Transpose());
        return Blas.Sum(weights.SelectColumns(order).Minus(truth.Gamma).Values.Map(Math.Abs)) / weights.Rows;
    }

    private static double Error(Dense topics, PlsiModel truth) => Losses.VertexError(topics.Transpose().ToMatrix(), truth.Topics.A.Transpose().ToMatrix());

    private static Dense TrueVertices(WordEmbedding embedding, PlsiModel truth)
    {
        CheckDocuments(embedding.Projected.Directions.U.Rows, truth);
        return embedding.Projected.VerticesOf(truth.Gamma);
    }

    private static void CheckDocuments(int count, PlsiModel truth) =>
        InputException.ThrowUnless(count == truth.Gamma.Rows, $"the fit has {count} documents; the truth has {truth.Gamma.Rows}");
}
