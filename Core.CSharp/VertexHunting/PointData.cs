using Ssvh.Core.Files;
using Ssvh.Core.Fits;

namespace Ssvh.Core.VertexHunting;

/// <summary>How points and their labels are read.</summary>
public sealed record PointOptions : DataOptions
{
    /// <summary>Whether each point is divided by its sum, which turns a cone into a simplex.</summary>
    public bool NormalizeBySum { get; init; }
}

/// <summary>A file of points, joined to their labels if there are any.</summary>
public sealed class PointData : FitData
{
    private PointData(PointTable points, LabelTable? labels, PointOptions options)
    {
        int k = options.ClassCount(labels);
        Points = points;
        Labels = labels;
        Options = options;
        Cloud = labels is null ? points.Unlabelled(k) : points.WithLabels(labels);
        Classes = labels?.Classes ?? Wording.Numbered("vertex", k);
        Warnings = [.. points.Notices.Union(labels?.Notices ?? [])];
    }

    /// <summary>The points, with their ids and their columns' names.</summary>
    public PointTable Points { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Classes { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings { get; }

    internal LabelTable? Labels { get; }

    internal PointOptions Options { get; }

    internal PointCloud Cloud { get; }

    internal override IEnumerable<string?> Paths => [Points.Path, Labels?.Path];

    /// <summary>Reads the files that <c>ssvh vertices</c> takes. Without labels, the options must give K.</summary>
    /// <exception cref="InputException">A file cannot be read, or the labels do not suit the points.</exception>
    public static PointData Read(string points, string? labels = null, PointOptions? options = null)
    {
        FitProgress.Report("reading the points");
        options ??= new();
        LabelTable? labelTable = labels is null ? null : LabelTable.Read(labels, options.Table);
        PointTable table = PointTable.Read(points, options.Table);
        return new(options.NormalizeBySum ? table.NormalizeBySum() : table, labelTable, options);
    }
}
