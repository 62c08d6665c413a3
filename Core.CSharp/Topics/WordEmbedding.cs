using Ssvh.Core.VertexHunting;

namespace Ssvh.Core.Topics;

/// <summary>The simplex of Algorithm 3: the words as points xⱼ, and the topics as vertices.</summary>
public sealed class WordEmbedding
{
    internal WordEmbedding(ProjectedWords projected, Dense vertices, VertexFit? hunt)
    {
        Projected = projected;
        V = vertices;
        Hunt = hunt;
    }

    /// <summary>X, with K columns and a row for each of <see cref="Words"/>.</summary>
    public Matrix Points => Projected.Points.ToMatrix();

    /// <summary>The positions in the vocabulary of the words that have a point: those with η′U′D′eⱼ > 0.</summary>
    public IReadOnlyList<int> Words => Projected.Words;

    /// <summary>V̂, K×K: row k is the vertex of topic k.</summary>
    public Matrix Vertices => V.ToMatrix();

    /// <summary>The vertex hunter's own result and diagnostics, if one gave the vertices.</summary>
    public VertexFit? Hunt { get; }

    internal ProjectedWords Projected { get; }

    internal Dense V { get; }
}
