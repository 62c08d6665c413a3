namespace Ssvh.Cli;

/// <summary>The commands that help to write a study.</summary>
internal static class StudyFileCommands
{
    public static Command Validate() => Commands.Define(
        "validate",
        "Check study files without running them.",
        "ssvh validate study.yaml",
        [StudyOptions.Files, StudyOptions.Set, StudyOptions.AllowCommands],
        (parsed, _) =>
        {
            foreach (Plan plan in StudyOptions.LoadAll(parsed).Select(study => study.Plan))
            {
                string replicates = (plan.Replicates.IsExactly ? "" : "up to ") + Wording.Count(plan.Replicates.Most, "replicate");
                Output.Line($"{plan.Name} is valid: {Wording.Count(plan.Cells.Length, "cell")}, {Wording.Count(plan.Methods.Length, "method")}, {replicates}");
            }

            return Commands.Done;
        });

    public static Command List()
    {
        Option<string?> format = Commands.Text("--format", "text|markdown|schema", "A table for the terminal, Markdown, or the JSON Schema of study files");
        format.AcceptOnlyFromAmong("text", "markdown", "schema");
        return Commands.Define("list", "List the scenarios, methods and metrics.", "ssvh list --format schema > study.schema.json", [format], (parsed, _) =>
        {
            Output.Block(parsed.GetValue(format) switch
            {
                "markdown" => Listing.markdown(Catalogue.Default),
                "schema" => Schema.json(Catalogue.Default),
                _ => Listing.terminal(Catalogue.Default),
            });
            return Commands.Done;
        });
    }

    public static Command Init()
    {
        var file = new Argument<string>("FILE") { Description = "The new study file", DefaultValueFactory = _ => "study.yaml" };
        return Commands.Define("init", "Write a starter study.", "ssvh init study.yaml", [file], (parsed, _) =>
        {
            string path = parsed.GetRequiredValue(file);
            InputException.ThrowUnless(path != "" && !Path.Exists(path), $"{Wording.Quote(path)} exists already; give a new file's name");
            using Stream starter = typeof(StudyFileCommands).Assembly.GetManifestResourceStream("starter.yaml")!;
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            AtomicFile.Write(path, starter.CopyTo);
            Output.Notice($"wrote {path}; next: ssvh run {Escape.shell(path)}");
            return Commands.Done;
        });
    }

    public static Command Simulate()
    {
        Option<string?> folder = Commands.Text("--out", "DIR", "The folder for the data", required: true);
        return Commands.Define(
            "simulate",
            "Write one of a study's data sets, with its truth, as files.",
            "ssvh simulate study.yaml --cell sigma=0.2 --out runs/data",
            [StudyOptions.File, folder, StudyOptions.Set, StudyOptions.Cell, StudyOptions.Replicate, StudyOptions.AllowCommands],
            (parsed, _) =>
            {
                Study study = StudyOptions.Load(parsed, parsed.GetRequiredValue(StudyOptions.File));
                string drawn = Replay.simulate(study, parsed.GetValue(StudyOptions.Cell) ?? [], parsed.GetValue(StudyOptions.Replicate) ?? 1, parsed.GetValue(folder)!);
                Output.Notice($"wrote {drawn} to {parsed.GetValue(folder)}");
                return Commands.Done;
            });
    }
}
