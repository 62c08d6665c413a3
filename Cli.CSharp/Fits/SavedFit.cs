using System.Text.Json;
using System.Text.Json.Nodes;
using Ssvh.Core.Numerics;

namespace Ssvh.Cli;

/// <summary>A fit's folder and its fit.json.</summary>
internal sealed class SavedFit
{
    public const string FileName = "fit.json";
    private static readonly string[] Files =
        [FileName, "vertices.csv", "weights.csv", "intervals.csv", "memberships.csv", "topics.csv", "documents.csv", "uninformed.csv", .. Page.files];

    private readonly JsonObject root = StoredJson.Create();
    private readonly List<string> warnings = [];

    public SavedFit(string kind, ParseResult parsed, params string?[] inputs)
    {
        Folder = new OutputFolder(parsed.GetValue(FitOptions.Out)!, "fit", Files, inputs);
        root["kind"] = kind;
    }

    public OutputFolder Folder { get; }

    public JsonObject Settings { get; } = [];

    public JsonObject Diagnostics { get; } = [];

    /// <summary>What prediction needs beside the CSV files.</summary>
    public JsonObject Model { get; } = [];

    public IReadOnlyList<string> Warnings => warnings;

    public static bool Owns(string folder, string file) =>
        Path.GetDirectoryName(OutputFolder.Resolve(file)) == OutputFolder.Resolve(folder) && Files.Contains(Path.GetFileName(OutputFolder.Resolve(file)));

    public static JsonArray Array(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    public static JsonArray Array(IEnumerable<double> numbers) => [.. numbers.Select(number => double.IsFinite(number) ? (JsonNode)number : null)];

    public static JsonArray Array(Dense matrix) => [.. Enumerable.Range(0, matrix.Rows).Select(row => Array(matrix.Row(row)))];

    public static string[] Texts(JsonElement array) => [.. array.EnumerateArray().Select(item => item.GetString() ?? throw new FormatException("a name is null"))];

    public static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(item => item.GetDouble())];

    public static Dense Matrix(JsonElement array)
    {
        double[][] rows = [.. array.EnumerateArray().Select(Numbers)];
        return Dense.Build(rows.Length, rows[0].Length, (i, j) => rows[i][j]);
    }

    public void Warn(IEnumerable<string> messages)
    {
        foreach (string message in messages.Except(warnings).ToList())
        {
            warnings.Add(message);
            Output.Warning(message);
        }
    }

    public void RecordMethod<TData, TFit>(Choose.Chosen<TData, TFit> method)
    {
        Settings["method"] = method.Name;
        Settings["options"] = new JsonObject(method.Options.Select(option => KeyValuePair.Create(option.Item1, (JsonNode?)option.Item2)));
    }

    /// <summary>Removes an earlier fit.json, so that a crash from here on cannot leave it beside other results.</summary>
    public void Begin() => File.Delete(Folder.Output(FileName));

    /// <summary>Lists, by id and reason, the rows of which the fit says nothing.</summary>
    public void WriteUninformed(int count, Func<int, (string Id, string Reason)> entry) =>
        CsvWriter.Write(Folder.Output("uninformed.csv"), ["id", "reason"], count, (csv, row) => csv.Text(entry(row).Id).Text(entry(row).Reason));

    public void Finish(IEnumerable<string> classes)
    {
        (root["classes"], root["settings"], root["diagnostics"]) = (Array(classes), Settings, Diagnostics);
        (root["warnings"], root["model"]) = (Array(warnings), Model);
        StoredJson.Write(Folder.Output(FileName), root);
        Folder.RemoveStale();
        Output.Notice($"results are in {Folder.Path}");
    }
}
