namespace Ssvh.Core.VertexHunting;

/// <summary>Standard errors and 95% intervals, an entry at a time, for the refined estimate.</summary>
public sealed class FitUncertainty
{
    internal FitUncertainty(Intervals vertices, Intervals? b) => (Vertices, B) = (vertices, b);

    /// <summary>For V̂, K×d.</summary>
    public Intervals Vertices { get; }

    /// <summary>For b̂, K×1; null where b is unidentified.</summary>
    public Intervals? B { get; }
}

/// <summary>An estimate with its standard errors and 95% limits, all of one shape.</summary>
public sealed class Intervals
{
    internal Intervals(Dense estimate, Dense standardError, Dense lower, Dense upper) =>
        (Estimate, StandardError, Lower, Upper) = (estimate.ToMatrix(), standardError.ToMatrix(), lower.ToMatrix(), upper.ToMatrix());

    /// <summary>The estimate that the intervals belong to.</summary>
    public Matrix Estimate { get; }

    /// <summary>Its standard errors.</summary>
    public Matrix StandardError { get; }

    /// <summary>The lower limits.</summary>
    public Matrix Lower { get; }

    /// <summary>The upper limits.</summary>
    public Matrix Upper { get; }
}
