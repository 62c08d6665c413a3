using System.Text.Json;
using System.Text.Json.Nodes;
using Ssvh.Core.Numerics;
using Ssvh.Core.VertexHunting;

namespace Ssvh.Cli;

internal static class VerticesCommand
{
    public const string Kind = "vertices";
    private static readonly Argument<string> Points = new("POINTS") { Description = "A table or .npy array with a point a row" };
    private static readonly Option<string?> Normalize = Commands.Text("--normalize", "sum|none", "Divide each point by its sum, which turns a cone into a simplex");

    public static Command Create() => Commands.Define(
        Kind,
        "Estimate the simplex behind a cloud of points.",
        "ssvh vertices points.csv --labels labels.csv --out runs/fit",
        [Points, FitOptions.Labels, FitOptions.K, FitOptions.Method, FitOptions.MethodOptions, Normalize.AcceptOnlyFromAmong("sum", "none"), FitOptions.Out],
        Run);

    /// <summary>Reads what a saved fit needs from its fit.json, and returns its projection of new points.</summary>
    public static Func<string, Prediction> Load(JsonElement fit)
    {
        string[] classes = SavedFit.Texts(fit.GetProperty("classes")), columns = SavedFit.Texts(fit.GetProperty("model").GetProperty("columns"));
        var simplex = new VertexFit("saved", SavedFit.Matrix(fit.GetProperty("model").GetProperty("vertices")));
        bool bySum = fit.GetProperty("settings").GetProperty("normalize").GetString() == "sum";
        return path =>
        {
            PointTable points = bySum ? PointTable.Read(path).NormalizeBySum() : PointTable.Read(path);
            if (points.Columns.Count != columns.Length)
            {
                throw new InputException($"has {points.Columns.Count} coordinates; the fit has {columns.Length}", path);
            }

            int[] order = [.. columns.Select(name => points.Columns.ToList().FindIndex(own => own.Equals(name, StringComparison.OrdinalIgnoreCase)))];
            bool byName = order.Min() >= 0 && order.Distinct().Count() == order.Length;
            Dense weights = Dense.Of(simplex.Project((byName ? points.X.SelectColumns(order) : points.X).ToMatrix()));
            return new(points.Ids, classes, weights, byName ? points.Notices : [.. points.Notices, $"{path}: the columns' names differ from the fit's, so they were taken in order"]);
        };
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(Points), normalize = parsed.GetValue(Normalize) ?? "none";
        var saved = new SavedFit(Kind, parsed, path, parsed.GetValue(FitOptions.Labels));
        bool unsupervised = parsed.GetValue(FitOptions.Labels) is null && (parsed.GetValue(FitOptions.Method) ?? "auto") == "auto";
        Choose.Chosen<PointCloud, VertexFit> method = unsupervised
            ? Choose.method<PointCloud, VertexFit>("svs", parsed.GetValue(FitOptions.MethodOptions) ?? [])
            : FitOptions.ChooseMethod<PointCloud, VertexFit>(parsed);
        (LabelTable? labels, int k) = FitOptions.ReadLabels(parsed);
        PointTable points = normalize == "sum" ? PointTable.Read(path).NormalizeBySum() : PointTable.Read(path);
        saved.Warn([.. points.Notices, .. labels?.Notices ?? [], .. UnevenUnits(points)]);

        PointCloud cloud = labels is null ? points.Unlabelled(k) : points.WithLabels(labels);
        VertexFit fit = method.Fit(cloud, cancellation).CheckedForFlatness();
        fit = unsupervised ? fit with { Reason = "there are no labels, so an unsupervised method was used" }
            : labels is not null && fit.B is null ? NameByLabels(fit, cloud)
            : fit;
        saved.Warn(fit.Warnings);

        IReadOnlyList<string> classes = labels?.Classes ?? PointReader.Numbered("vertex", k);
        saved.RecordMethod(method);
        (saved.Settings["points"], saved.Settings["labels"], saved.Settings["k"], saved.Settings["normalize"]) = (path, labels?.Path, k, normalize);
        var content = new VertexReport.Content(points, cloud, classes, fit, Dense.Of(fit.Project(cloud.Points)), saved.Diagnostics, saved.Warnings);
        Describe(saved, content);
        Write(saved, content);
        Output.Block(VertexReport.terminal(content));
        saved.Finish(classes);
        return Commands.Done;
    }

    private static string[] UnevenUnits(PointTable points)
    {
        double[] ranges = [.. Vectors.Indices(points.X.Columns).Select(j => points.X.Column(j).ToArray()).Select(column => column.Max() - column.Min())];
        double narrowest = ranges.Where(range => range > 0).DefaultIfEmpty().Min();
        return ranges.Max() > 1000 * narrowest
            ? [$"column {Wording.Quote(points.Columns[Blas.ArgMax(ranges)])} spans {Wording.Number(ranges.Max() / narrowest)} times as much as "
                + $"{Wording.Quote(points.Columns[Array.IndexOf(ranges, narrowest)])}, and rules distances; if the units differ, standardise the columns"]
            : [];
    }

    // An unsupervised method finds the vertices in no order; the labels then only say which is which.
    private static VertexFit NameByLabels(VertexFit fit, PointCloud cloud) => fit with
    {
        V = fit.V.SelectRows(Losses.Match(fit.V, cloud.LabelQr.Solve(cloud.XS))),
        Reason = "this method is unsupervised; the labels only name its vertices",
    };

    private static void Describe(SavedFit saved, VertexReport.Content content)
    {
        VertexFit fit = content.Fit;
        JsonObject facts = saved.Diagnostics;
        (facts["method"], facts["reason"]) = (fit.Method, fit.Reason);
        (facts["points"], facts["dimensions"], facts["labelled"]) = (content.Cloud.X.Rows, content.Cloud.X.Columns, content.Cloud.N);
        (facts["b_identified"], facts["b_positive"], facts["eigengap"]) = (fit.BIdentified, fit.BPositive, fit.Eigengap);
        (facts["label_condition"], facts["noise_level"], facts["tilt_scale"]) = (fit.LabelCondition, fit.NoiseLevel, fit.TiltScale);
        (facts["iterations"], facts["converged"]) = (fit.Iterations, fit.Converged);
        (saved.Model["columns"], saved.Model["vertices"]) = (SavedFit.Array(content.Points.Columns), SavedFit.Array(fit.V));
        saved.Model["b"] = fit is { B: { } b, BIdentified: true } ? SavedFit.Array(b) : null;
    }

    private static void Write(SavedFit saved, VertexReport.Content content)
    {
        saved.Begin();
        CsvWriter.WriteMatrix(saved.Folder.Output("vertices.csv"), ["vertex", .. content.Points.Columns], content.Classes, content.Fit.V);
        CsvWriter.WriteMatrix(saved.Folder.Output("weights.csv"), ["id", .. content.Classes], content.Points.Ids, content.Weights);
        if (content.Fit.Uncertainty is { } uncertainty)
        {
            int k = content.Classes.Count, d = content.Points.Columns.Count;
            string[] header = ["parameter", "vertex", "column", "estimate", "standard_error", "lower", "upper"];
            CsvWriter.Write(saved.Folder.Output("intervals.csv"), header, (k * d) + (uncertainty.B is null ? 0 : k), (csv, row) =>
            {
                (Intervals found, int i, int j) = row < k * d ? (uncertainty.Vertices, row / d, row % d) : (uncertainty.B!, row - (k * d), 0);
                csv.Text(row < k * d ? "V" : "b").Text(content.Classes[i]).Text(row < k * d ? content.Points.Columns[j] : "")
                    .Number(found.Estimate[i, j]).Number(found.StandardError[i, j]).Number(found.Lower[i, j]).Number(found.Upper[i, j]);
            });
        }

        VertexReport.write(saved.Folder, content);
    }
}
