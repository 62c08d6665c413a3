namespace Ssvh.Core.VertexHunting;

/// <summary>What fit.json says of the quality of a fit of points. A figure that the method lacks is null.</summary>
public sealed record PointDiagnostics
{
    internal PointDiagnostics(PointCloud cloud, VertexFit fit)
    {
        Method = fit.Method;
        Reason = fit.Reason;
        Points = cloud.X.Rows;
        Dimensions = cloud.X.Columns;
        Labelled = cloud.N;
        BIdentified = fit.BIdentified;
        BPositive = fit.BPositive;
        Eigengap = fit.Eigengap;
        LabelCondition = fit.LabelCondition;
        NoiseLevel = fit.NoiseLevel;
        TiltScale = fit.TiltScale;
        Iterations = fit.Iterations;
        Converged = fit.Converged;
    }

    /// <inheritdoc cref="VertexFit.Method"/>
    public string Method { get; }

    /// <inheritdoc cref="VertexFit.Reason"/>
    public string? Reason { get; }

    /// <summary>The number of points, n.</summary>
    public int Points { get; }

    /// <summary>The number of coordinates, d.</summary>
    public int Dimensions { get; }

    /// <summary>The number of labelled points, N.</summary>
    public int Labelled { get; }

    /// <inheritdoc cref="VertexFit.BIdentified"/>
    public bool? BIdentified { get; }

    /// <inheritdoc cref="VertexFit.BPositive"/>
    public bool? BPositive { get; }

    /// <inheritdoc cref="VertexFit.Eigengap"/>
    public double? Eigengap { get; }

    /// <inheritdoc cref="VertexFit.LabelCondition"/>
    public double? LabelCondition { get; }

    /// <inheritdoc cref="VertexFit.NoiseLevel"/>
    public double? NoiseLevel { get; }

    /// <inheritdoc cref="VertexFit.TiltScale"/>
    public double? TiltScale { get; }

    /// <inheritdoc cref="VertexFit.Iterations"/>
    public int? Iterations { get; }

    /// <inheritdoc cref="VertexFit.Converged"/>
    public bool? Converged { get; }
}
