namespace Ssvh.Core.Networks;

/// <summary>What fit.json says of the quality of a network's fit. A figure that the method lacks is null.</summary>
public sealed record NetworkDiagnostics
{
    internal NetworkDiagnostics(NetworkFit fit)
    {
        Method = fit.Method;
        Reason = fit.Reason;
        EstimatedAccuracy = fit.EstimatedAccuracy;
        Nodes = fit.Input.Network.NodeCount;
        Edges = fit.Input.Network.EdgeCount;
        Labelled = fit.Input.N;
        Uninformed = fit.Uninformed.Count;
        Converged = fit.Converged;
        Eigenvalues = fit.Eigenvalues;
        Candidates = fit.Candidates;
    }

    /// <inheritdoc cref="NetworkFit.Method"/>
    public string Method { get; }

    /// <inheritdoc cref="NetworkFit.Reason"/>
    public string? Reason { get; }

    /// <inheritdoc cref="NetworkFit.EstimatedAccuracy"/>
    public double? EstimatedAccuracy { get; }

    /// <summary>The number of nodes, n.</summary>
    public int Nodes { get; }

    /// <summary>The number of edges.</summary>
    public int Edges { get; }

    /// <summary>The number of labelled nodes, N.</summary>
    public int Labelled { get; }

    /// <summary>The number of nodes of which the fit says nothing.</summary>
    public int Uninformed { get; }

    /// <inheritdoc cref="NetworkFit.Converged"/>
    public bool Converged { get; }

    /// <inheritdoc cref="NetworkFit.Eigenvalues"/>
    public IReadOnlyList<double>? Eigenvalues { get; }

    /// <inheritdoc cref="NetworkFit.Candidates"/>
    public IReadOnlyList<HeldOutScore> Candidates { get; }
}
