using System.Globalization;
using Ssvh.Core.Files;
using Ssvh.Core.Fits;

namespace Ssvh.Core.VertexHunting;

/// <summary>The simplex behind a file of points: what <c>ssvh vertices</c> finds.</summary>
public sealed class PointAnalysis : Analysis
{
    private PointAnalysis(PointData data, MethodName method, VertexFit fit)
        : base(data, [.. UnevenUnits(data.Points), .. fit.Warnings])
    {
        Data = data;
        Method = method;
        Estimate = fit;
        Weights = fit.Project(data.Cloud.Points);
        Diagnostics = new(data.Cloud, fit);
    }

    /// <summary>The vertices, b and their intervals.</summary>
    public VertexFit Estimate { get; }

    /// <summary>Each point's barycentric weights w, in the order of the points' ids.</summary>
    public Matrix Weights { get; }

    /// <summary>What is known of the fit's quality.</summary>
    public PointDiagnostics Diagnostics { get; }

    internal PointData Data { get; }

    internal MethodName Method { get; }

    /// <summary>Fits the points; by default with <see cref="AutoEstimator"/>, or without labels with <see cref="SketchedVertexSearch"/>.</summary>
    /// <exception cref="InputException">The data does not suit the method.</exception>
    public static PointAnalysis Fit(PointData data, IVertexHunter? estimator = null, CancellationToken cancellation = default)
    {
        FitProgress.Report("finding the vertices");
        MethodName method = MethodName.Of(estimator);
        if (estimator is null && data.Labels is null)
        {
            var search = new SketchedVertexSearch();
            method = new("svs", new() { ["restarts"] = search.Restarts.ToString(CultureInfo.InvariantCulture) });
            estimator = search;
        }

        VertexFit fit = (estimator ?? new AutoEstimator()).Fit(data.Cloud, cancellation).CheckedForFlatness();
        if (data.Labels is null)
        {
            fit = fit with { Reason = fit.Reason ?? "there are no labels, so an unsupervised method was used" };
        }
        else if (fit.B is null)
        {
            fit = NameByLabels(fit, data.Cloud);
        }

        return new(data, method, fit);
    }

    internal override FitDescription Describe() => PointFitFiles.Describe(this);

    internal override void WriteTables(OutputFolder folder) => PointFitFiles.WriteTables(this, folder);

    // An unsupervised method finds the vertices in no order; the labels then only say which is which.
    private static VertexFit NameByLabels(VertexFit fit, PointCloud cloud) => fit with
    {
        V = fit.V.SelectRows(Losses.Match(fit.V, cloud.LabelQr.Solve(cloud.XS))),
        Reason = "this method is unsupervised; the labels only name its vertices",
    };

    private static string[] UnevenUnits(PointTable points)
    {
        double[] ranges = [.. Vectors.Indices(points.X.Columns).Select(j => points.X.Column(j).ToArray()).Select(column => column.Max() - column.Min())];
        double widest = ranges.Max();
        double narrowest = ranges.Where(range => range > 0).DefaultIfEmpty().Min();
        if (widest <= 1000 * narrowest)
        {
            return [];
        }

        string Name(double range) => Wording.Quote(points.Columns[Array.IndexOf(ranges, range)]);
        return
        [
            $"column {Name(widest)} spans {Wording.Number(widest / narrowest)} times as much as {Name(narrowest)}, "
                + "and rules distances; if the units differ, standardise the columns",
        ];
    }
}
