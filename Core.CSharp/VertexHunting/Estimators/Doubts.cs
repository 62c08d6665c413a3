namespace Ssvh.Core.VertexHunting;

/// <summary>The earlier name of <see cref="VertexWarnings"/>.</summary>
internal static class Doubts
{
    public const string OneHotLabels = VertexWarnings.OneHotLabels;
    public const string FlatPoints = VertexWarnings.FlatPoints;
    public const string NoIntervals = VertexWarnings.NoIntervals;
    public const string SilentLabels = VertexWarnings.SilentLabels;
}
