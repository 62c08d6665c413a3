namespace Ssvh.Core.Networks;

/// <summary>The methods that the automatic estimator chooses among, on one set of labels. Each shared step runs at most once.</summary>
internal sealed class CandidateFits
{
    public const string Spectral = "ssvh-refined on regularized-eigenvectors";
    public const string Eigenvectors = "ssvh-refined on eigenvectors";
    public const string Communities = "ssvh-refined on communities";
    public const string Diffused = "ssvh-refined on diffused-labels";
    public const string BlocksFromDiffusion = "block-model from diffused-labels";
    public const string BlocksFromSpectral = "block-model from regularized-eigenvectors";
    public const string Spreading = "label-spreading";
    public const string Messages = "message-passing";

    private readonly NetworkInput input;
    private readonly Embeddings shared;
    private readonly CancellationToken cancellation;
    private readonly Lazy<Dense> diffusion;
    private readonly bool whole;
    private readonly Dictionary<(string Method, bool Brief), NetworkFit> kept = [];

    public CandidateFits(NetworkInput input, CancellationToken cancellation)
        : this(input, Embeddings.Of(input, cancellation), cancellation) => whole = true;

    private CandidateFits(NetworkInput input, Embeddings shared, CancellationToken cancellation)
    {
        (this.input, this.shared, this.cancellation) = (input, shared, cancellation);
        diffusion = new(() => new LabelSpreading().Diffuse(input, cancellation));
    }

    /// <summary>The same methods without some labels. Embeddings that use no labels are shared.</summary>
    public CandidateFits Without(int[] fold) => new(input.Keeping(Vectors.Except(input.N, fold)), shared, cancellation);

    /// <summary>A brief block model takes only a few sweeps. Fits that will be asked for again are kept.</summary>
    public NetworkFit Fit(string method, bool brief = false)
    {
        var key = (method, brief && method != Spectral);
        NetworkFit fit = kept.GetValueOrDefault(key) ?? Run(method, brief);
        return method == Spectral || brief || whole ? kept[key] = fit : fit;
    }

    private NetworkFit Run(string method, bool brief) => method switch
    {
        Spectral => Hunt(shared.Regularized.Value),
        Eigenvectors => Hunt(shared.Leading.Value),
        Communities => Hunt(shared.Clusters.Value),
        Diffused => Hunt(new LabelDiffusion().From(diffusion.Value, input)),
        BlocksFromDiffusion => BlockModel.Fit(method, input, LabelDiffusion.Shares(diffusion.Value, input), brief, cancellation),
        BlocksFromSpectral => Following(Fit(Spectral), BlockModel.Fit(method, input, Fit(Spectral).Pi, brief, cancellation)),
        Spreading => LabelSpreading.From(diffusion.Value, input),
        Messages => MessagePassing.Fit(method, input, cancellation),
        _ => throw new ArgumentOutOfRangeException(nameof(method), method, "not a candidate"),
    };

    private NetworkFit Following(NetworkFit guess, NetworkFit fit) =>
        fit.Warn(shared.Regularized.Value.Warnings) with { Converged = fit.Converged && guess.Converged, Eigenvalues = guess.Eigenvalues };

    private NetworkFit Hunt(NodeEmbedding embedding) => new Algorithm2().Fit(input, embedding, cancellation);

    private sealed record Embeddings(Lazy<NodeEmbedding> Regularized, Lazy<NodeEmbedding> Leading, Lazy<NodeEmbedding> Clusters)
    {
        public static Embeddings Of(NetworkInput input, CancellationToken cancellation)
        {
            Lazy<NodeEmbedding> regularized = new(() => Embedding.RegularizedEigenvectors.Embed(input, cancellation));
            return new(
                regularized,
                new(() => Embedding.Eigenvectors.Embed(input, cancellation)),
                new(() => new DetectedCommunities().From(regularized.Value, input, cancellation)));
        }
    }
}
