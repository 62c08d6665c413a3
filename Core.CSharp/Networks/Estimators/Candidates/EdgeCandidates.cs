namespace Ssvh.Core.Networks;

/// <summary>The candidates that read only the edges, with their default weights.</summary>
internal static class EdgeCandidates
{
    /// <summary>Diffusion comes first: where it does not reach, no candidate does.</summary>
    public static Candidate[] Of(EdgeCounts edges, int k, CancellationToken cancellation)
    {
        // Where K classes are all the structure there is, the models of K classes are nearly right, and triangles are chance.
        var embedding = WalkEmbedding.Of(edges, k, cancellation);
        double Weight(double usual, double withOnlyClasses) => embedding.HasMoreStructure ? usual : withOnlyClasses;

        var diffusion = new Diffusion(edges, Weight(0.35, 0.1));
        var messages = new MessagePassing(edges, Weight(0.1, 0.45));
        return
        [
            diffusion,
            messages,
            new BlockModel(edges, [diffusion, messages], Weight(0.15, 0.25)),
            new RidgeOnRows("embedding" + edges.Suffix, Weight(0.4, 0.5), embedding.Rows),
            new SharedNeighbours(edges, Weight(0.3, 0.15)),
            new DegreeProfile(edges, countTriangles: embedding.HasMoreStructure, Weight(0.28, 0.05)),
        ];
    }
}
