namespace Ssvh.Core.Networks;

/// <summary>The candidates that read only the edges, with their default weights.</summary>
internal static class EdgeCandidates
{
    /// <summary>Diffusion comes first: where it does not reach, no candidate does.</summary>
    public static Candidate[] Of(EdgeCounts edges, int k, CancellationToken cancellation)
    {
        // The models of K classes are nearly right where those are all the structure there is, and few neighbours know each other.
        var embedding = WalkEmbedding.Of(edges, k, cancellation);
        var triangles = Triangles.Of(edges);
        double Weight(double usual, double withOnlyClasses) =>
            embedding.HasMoreStructure ? usual : double.Lerp(withOnlyClasses, usual, triangles.MeanClustering);

        var diffusion = new Diffusion(edges, Weight(0.3, 0.1));
        var messages = new MessagePassing(edges, Weight(0.05, 0.5));
        var walks = new RidgeOnRows("embedding" + edges.Suffix, Weight(0.3, 0.5), embedding.Rows);
        return
        [
            diffusion,
            messages,
            walks,
            new SelfTraining(walks, edges.Mask, Weight(0.25, 0.05)),
            new BlockModel(edges, [diffusion, messages, walks], Weight(0.15, 0.25)),
            new SharedNeighbours(edges, Weight(0.3, 0.15)),
            new DegreeProfile(edges, triangles, Weight(0.33, 0.05)),
        ];
    }
}
