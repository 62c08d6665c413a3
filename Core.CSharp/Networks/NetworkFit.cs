using Ssvh.Core.VertexHunting;

namespace Ssvh.Core.Networks;

/// <summary>Estimated memberships, with the model behind them and what is known of their quality.</summary>
public sealed record NetworkFit
{
    private readonly Func<Dense, NetworkGeometry>? describe;
    private readonly Lazy<NetworkGeometry> geometry;

    /// <summary>A fit with the given n×K memberships, whose rows are scaled to sum to 1. Labelled and uninformed nodes are set as in every fit.</summary>
    /// <exception cref="InputException">The memberships have the wrong shape, or an entry is negative or not finite.</exception>
    public NetworkFit(string method, NetworkInput input, Matrix memberships)
        : this(method, input, Shares(Dense.Of(memberships), input), HasShare(Dense.Of(memberships)))
    {
    }

    /// <summary>Takes over the shares, and replaces those of labelled and uninformed nodes.</summary>
    internal NetworkFit(string method, NetworkInput input, Dense shares, Func<int, bool> reached, Func<Dense, NetworkGeometry>? describe = null)
    {
        var labelled = new HashSet<int>(input.Rows);
        Uninformed = [.. Vectors.Where(shares.Rows, i => !(input.Informed[i] && reached(i)) && !labelled.Contains(i)).Select(i => new UninformedNode(
            i, input.Network.Degrees[i] == 0 ? UninformedReason.Isolated : input.Informed[i] ? UninformedReason.OutOfReach : UninformedReason.CutOffFromLabels))];
        foreach (UninformedNode node in Uninformed)
        {
            shares.SetRow(node.Node, input.Prior);
        }

        (Method, Input, Pi, this.describe) = (method, input, input.Clamp(shares), describe);
        if (Pi.FirstNonFinite() is not null)
        {
            throw new ArithmeticException($"{method} gave a membership that is NaN or infinite");
        }

        geometry = new(() => describe?.Invoke(shares) ?? NetworkGeometry.OfClasses(input.Network, shares));
    }

    /// <summary>The method that made the fit; for the automatic estimator, the one it chose.</summary>
    public string Method { get; internal init; }

    /// <summary>Π̂, n×K, with rows that sum to 1. A labelled node keeps its label.</summary>
    public Matrix Memberships => Pi.ToMatrix();

    /// <summary>The nodes of which the fit says nothing.</summary>
    public IReadOnlyList<UninformedNode> Uninformed { get; }

    /// <summary>The embedded nodes, n×K, in a plane of K − 1 dimensions. A node that has no place there is put at the centre.</summary>
    public Matrix Points => Geometry.Points.ToMatrix();

    /// <summary>The communities' vertices among the points, K×K.</summary>
    public Matrix Vertices => Geometry.Vertices.ToMatrix();

    /// <summary>P̂, K×K. Its diagonal is 1, unless some community has almost no edges within it; then its largest entry is 1.</summary>
    public Matrix P => Geometry.P.ToMatrix();

    /// <summary>θ̂, each node's degree parameter.</summary>
    public IReadOnlyList<double> Theta => Geometry.Theta;

    /// <summary>What the vertex hunter reported, if the method used one.</summary>
    public VertexFit? VertexFit { get; internal init; }

    /// <summary>The eigenvalues behind the embedding, if it has any.</summary>
    public IReadOnlyList<double>? Eigenvalues { get; internal init; }

    /// <summary>Why the method made the choices it did.</summary>
    public string? Reason { get; internal init; }

    /// <summary>How each method that the automatic estimator tried did on held-out labels.</summary>
    public IReadOnlyList<HeldOutScore> Candidates { get; internal init; } = [];

    /// <summary>The share of held-out labels whose largest class the chosen method found.</summary>
    public double? EstimatedAccuracy { get; internal init; }

    /// <summary>Whether every iterative step met its tolerance.</summary>
    public bool Converged { get; internal init; } = true;

    /// <summary>Anything that should lower trust in the fit.</summary>
    public IReadOnlyList<string> Warnings => Uninformed.Count == 0
        ? [.. Input.Warnings, .. MethodWarnings]
        : [.. Input.Warnings, .. MethodWarnings,
            $"the fit says nothing of {Wording.Count(Uninformed.Count, "node")}, which got {(Input.N > 0 ? "the average label" : "equal shares")}"];

    internal IReadOnlyList<string> MethodWarnings { get; private init; } = [];

    internal Dense Pi { get; }

    internal NetworkInput Input { get; }

    internal NetworkGeometry Geometry => geometry.Value;

    /// <summary>What is needed to place new nodes. It costs one pass over the edges.</summary>
    public MembershipPredictor ToPredictor() => MembershipPredictor.Of(this);

    /// <summary>The same fit with other shares, or for the same network with more labels. It takes over the shares.</summary>
    internal NetworkFit Revised(NetworkInput input, Dense shares)
    {
        var uninformed = new HashSet<int>(Uninformed.Select(node => node.Node));
        return new(Method, input, shares, node => !uninformed.Contains(node), describe)
        {
            VertexFit = VertexFit,
            Eigenvalues = Eigenvalues,
            Reason = Reason,
            Candidates = Candidates,
            EstimatedAccuracy = EstimatedAccuracy,
            Converged = Converged,
            MethodWarnings = MethodWarnings,
        };
    }

    internal NetworkFit Warn(IEnumerable<string> warnings) => this with { MethodWarnings = [.. MethodWarnings.Union(warnings)] };

    private static Dense Shares(Dense given, NetworkInput input)
    {
        InputException.ThrowUnless(
            given.Rows == input.Network.NodeCount && given.Columns == input.K,
            $"received {given.Rows}×{given.Columns} memberships; the network needs {input.Network.NodeCount}×{input.K}");
        InputException.ThrowUnless(Array.TrueForAll(given.Values, share => share >= 0 && double.IsFinite(share)), "received a membership that is negative, NaN or infinite");
        return given.ToShares();
    }

    private static Func<int, bool> HasShare(Dense given)
    {
        double[] totals = given.RowSums();
        return node => totals[node] > 0;
    }
}

/// <summary>How well a method predicted labels that it was not shown.</summary>
/// <param name="Method">The method's name.</param>
/// <param name="Accuracy">The share of labels whose largest class it found.</param>
/// <param name="Error">The root mean square difference between its memberships and the labels.</param>
/// <param name="Labels">How many labels were held out.</param>
public sealed record HeldOutScore(string Method, double Accuracy, double Error, int Labels);
