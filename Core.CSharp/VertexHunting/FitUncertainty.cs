namespace Ssvh.Core.VertexHunting;

/// <summary>Standard errors and 95% intervals, an entry at a time, for the regression of the labelled points.</summary>
public sealed class FitUncertainty
{
    internal FitUncertainty(Intervals vertices, Intervals? b)
    {
        Vertices = vertices;
        B = b;
    }

    /// <summary>For V̂, K×d.</summary>
    public Intervals Vertices { get; }

    /// <summary>For b̂, K×1; null where b is unidentified.</summary>
    public Intervals? B { get; }

    /// <summary>The same, for vertices that cannot be negative. Limits follow an estimate that the bound has moved.</summary>
    internal FitUncertainty AtLeastZero(Dense before, Dense after)
    {
        Dense estimate = Dense.Of(Vertices.Estimate);

        // The full fit carries the refined fit's intervals, whose estimate is its own.
        Dense bounded = estimate.Values.AsSpan().SequenceEqual(before.Values) ? after : estimate.Map(value => Math.Max(value, 0));
        Dense shift = bounded.Minus(estimate);
        Dense Moved(Matrix limits) => Dense.Of(limits).Plus(shift).Map(value => Math.Max(value, 0));
        return new(new(bounded, Dense.Of(Vertices.StandardError), Moved(Vertices.Lower), Moved(Vertices.Upper)), B);
    }
}

/// <summary>An estimate with its standard errors and 95% limits, all of one shape.</summary>
public sealed class Intervals
{
    internal Intervals(Dense estimate, Dense standardError, Dense lower, Dense upper)
    {
        Estimate = estimate.ToMatrix();
        StandardError = standardError.ToMatrix();
        Lower = lower.ToMatrix();
        Upper = upper.ToMatrix();
    }

    /// <summary>The estimate that the intervals belong to.</summary>
    public Matrix Estimate { get; }

    /// <summary>Its standard errors.</summary>
    public Matrix StandardError { get; }

    /// <summary>The lower limits.</summary>
    public Matrix Lower { get; }

    /// <summary>The upper limits.</summary>
    public Matrix Upper { get; }
}
