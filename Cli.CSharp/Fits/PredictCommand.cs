using Ssvh.Core.Numerics;

namespace Ssvh.Cli;

/// <summary>Shares for new points, nodes or documents.</summary>
internal sealed record Prediction(IReadOnlyList<string> Ids, IReadOnlyList<string> Classes, Dense Shares, IReadOnlyList<string> Warnings);

internal static class PredictCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "A folder that ssvh vertices, network or topics wrote" };
    private static readonly Argument<string> Input = new("NEW_INPUT") { Description = "New points, edges from new nodes to known ones, or new documents" };
    private static readonly Option<string?> Out = Commands.Text("--out", "FILE", "The CSV file for the result", required: true);

    public static Command Create() => Commands.Define(
        "predict",
        "Apply a saved fit to new data, without refitting.",
        "ssvh predict runs/fit new-points.csv --out new-weights.csv",
        [Folder, Input, TopicsCommand.Vocabulary, TopicsCommand.TextColumn, Out],
        Run);

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = parsed.GetRequiredValue(Folder), input = parsed.GetRequiredValue(Input), output = parsed.GetValue(Out)!;
        InputException.ThrowUnless(output.Trim() != "" && input != "" && folder != "", "a path is empty");
        string target = OutputFolder.Resolve(output), source = OutputFolder.Resolve(input);
        bool isInput = target == source || target.StartsWith(source + Path.DirectorySeparatorChar, StringComparison.Ordinal)
            || (parsed.GetValue(TopicsCommand.Vocabulary) is { Length: > 0 } vocabulary && target == OutputFolder.Resolve(vocabulary));
        if (Directory.Exists(output) || isInput || SavedFit.Owns(folder, output))
        {
            throw new InputException("is a folder, an input or a part of the fit; give --out a file of its own", output);
        }

        Func<string, Prediction> predict = StoredJson.Read(Path.Combine(folder, SavedFit.FileName), fit => fit.GetProperty("kind").GetString() switch
        {
            VerticesCommand.Kind => VerticesCommand.Load(fit),
            NetworkCommand.Kind => NetworkCommand.Load(fit, folder),
            TopicsCommand.Kind => TopicsCommand.Load(fit, folder, parsed, cancellation),
            var other => throw new FormatException($"'{other}' is not a kind of fit"),
        });
        Prediction prediction = predict(input);
        prediction.Warnings.ToList().ForEach(Output.Warning);
        cancellation.ThrowIfCancellationRequested();
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        CsvWriter.WriteMatrix(target, ["id", .. prediction.Classes], prediction.Ids, prediction.Shares);
        Output.Notice($"wrote {Wording.Count(prediction.Ids.Count, "row")} to {output}");
        return Commands.Done;
    }
}
