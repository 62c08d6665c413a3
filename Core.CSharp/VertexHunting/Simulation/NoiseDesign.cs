namespace Ssvh.Core.VertexHunting;

/// <summary>The noise's distribution. Each has mean variance σ².</summary>
public enum NoiseDesign
{
    /// <summary>Independent normal coordinates.</summary>
    Gaussian,

    /// <summary>Independent Student-t coordinates with 4 degrees of freedom.</summary>
    StudentT,

    /// <summary>Normal, with a log-normal scale for each point (deviation 0.5 on the log scale).</summary>
    Unequal,

    /// <summary>Normal, with a scale for each coordinate that rises threefold from the first to the last.</summary>
    Anisotropic,

    /// <summary>Normal, with a few strong directions, drawn at random, over a floor whose log-normal scale differs by coordinate.</summary>
    Factors,
}
