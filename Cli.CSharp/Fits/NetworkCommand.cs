using System.Text.Json;
using System.Text.Json.Nodes;
using Ssvh.Core.Networks;
using Ssvh.Core.Numerics;

namespace Ssvh.Cli;

internal static class NetworkCommand
{
    public const string Kind = "network";
    private const string Memberships = "memberships.csv";
    private static readonly Argument<string> Edges = new("EDGES") { Description = "An edge list, or a Matrix Market or GML file" };

    public static Command Create() => Commands.Define(
        Kind,
        "Estimate the mixed memberships of a network's nodes.",
        "ssvh network edges.csv --labels labels.csv --out runs/communities",
        [Edges, FitOptions.Labels, FitOptions.K, FitOptions.Method, FitOptions.MethodOptions, FitOptions.Out],
        Run);

    /// <summary>Reads a saved fit, and returns its placement of the new nodes in an edge list.</summary>
    public static Func<string, Prediction> Load(JsonElement fit, string folder)
    {
        string[] classes = SavedFit.Texts(fit.GetProperty("classes"));
        JsonElement model = fit.GetProperty("model");
        (string[] ids, _, Dense known) = NamedRows.Read(Path.Combine(folder, Memberships));
        var predictor = new MembershipPredictor(ids, known.ToMatrix(), SavedFit.Matrix(model.GetProperty("map")).ToMatrix(), SavedFit.Numbers(model.GetProperty("prior")));
        return path =>
        {
            Network edges = Network.Read(path);
            MembershipPrediction placed = predictor.Predict(edges);
            return new(placed.Ids, classes, Dense.Of(placed.Memberships), [.. edges.Notices, .. placed.Warnings]);
        };
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(Edges);
        var saved = new SavedFit(Kind, parsed, path, parsed.GetValue(FitOptions.Labels));
        Choose.Chosen<NetworkInput, NetworkFit> method = FitOptions.ChooseMethod<NetworkInput, NetworkFit>(parsed);
        (LabelTable? labels, int k) = FitOptions.ReadLabels(parsed);
        Network network = Network.Read(path);
        saved.Warn([.. network.Notices, .. labels?.Notices ?? []]);
        NetworkFit fit = method.Fit(labels is null ? new NetworkInput(network, k) : NetworkInput.Of(network, labels), cancellation);
        saved.Warn(fit.Warnings);
        IReadOnlyList<string> ids = fit.Input.Network.Ids;

        IReadOnlyList<string> classes = labels?.Classes ?? PointReader.Numbered("community", k);
        saved.RecordMethod(method);
        (saved.Settings["edges"], saved.Settings["labels"], saved.Settings["k"]) = (path, labels?.Path, k);
        Describe(saved, fit);
        saved.Begin();
        CsvWriter.WriteMatrix(saved.Folder.Output(Memberships), ["id", .. classes], ids, fit.Pi);
        saved.WriteUninformed(fit.Uninformed.Count, row => (ids[fit.Uninformed[row].Node], Explain(fit.Uninformed[row].Reason)));
        Output.Block(NetworkReport.write(saved.Folder, new(Path.GetFileName(path), classes, fit, saved.Diagnostics, saved.Warnings)));
        saved.Finish(classes);
        return Commands.Done;
    }

    private static string Explain(UninformedReason reason) => reason switch
    {
        UninformedReason.Isolated => "isolated",
        UninformedReason.CutOffFromLabels => "cut off from all labels",
        _ => "out of the method's reach",
    };

    private static void Describe(SavedFit saved, NetworkFit fit)
    {
        JsonObject facts = saved.Diagnostics;
        (facts["method"], facts["reason"], facts["estimated_accuracy"]) = (fit.Method, fit.Reason, fit.EstimatedAccuracy);
        (facts["nodes"], facts["edges"], facts["labelled"]) = (fit.Input.Network.NodeCount, fit.Input.Network.EdgeCount, fit.Input.N);
        (facts["uninformed"], facts["converged"]) = (fit.Uninformed.Count, fit.Converged);
        facts["eigenvalues"] = fit.Eigenvalues is { } values ? SavedFit.Array(values) : null;
        facts["candidates"] = new JsonArray([.. fit.Candidates.Select(score =>
            new JsonObject { ["method"] = score.Method, ["accuracy"] = score.Accuracy, ["error"] = score.Error, ["labels"] = score.Labels })]);
        MembershipPredictor predictor = fit.ToPredictor();
        (saved.Model["p"], saved.Model["map"]) = (SavedFit.Array(fit.Geometry.P), SavedFit.Array(Dense.Of(predictor.Map)));
        saved.Model["prior"] = SavedFit.Array(predictor.Prior);
    }
}
