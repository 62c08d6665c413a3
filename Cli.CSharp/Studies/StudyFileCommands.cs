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
            foreach (Study study in StudyOptions.LoadAll(parsed))
            {
                Output.Line($"{study.Name} is valid: {study.Outline}");
            }

            return Commands.Done;
        });

    public static Command List()
    {
        Option<string?> format =
            Commands.Text("--format", "text|markdown|schema", "A table for the terminal, Markdown, or the JSON Schema of study files");
        format.AcceptOnlyFromAmong("text", "markdown", "schema");
        const string Example = "ssvh list --format schema > study.schema.json";
        return Commands.Define("list", "List the scenarios, methods and metrics.", Example, [format], (parsed, _) =>
        {
            Output.Block(parsed.GetValue(format) switch
            {
                "markdown" => CatalogueListing.Markdown(Catalogue.Default),
                "schema" => CatalogueListing.Schema(Catalogue.Default),
                _ => CatalogueListing.Text(Catalogue.Default),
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
            if (path == "" || Path.Exists(path))
            {
                throw new InputException($"{Wording.Quote(path)} exists already; give a new file's name");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using Stream starter = typeof(StudyFileCommands).Assembly.GetManifestResourceStream("starter.yaml")!;
            using var written = new FileStream(path, FileMode.CreateNew);
            starter.CopyTo(written);
            Output.Notice($"wrote {path}; next, give it to ssvh run");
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
                string[] cell = parsed.GetValue(StudyOptions.Cell) ?? [];
                string drawn = Studies.Simulate(study, cell, parsed.GetValue(StudyOptions.Replicate) ?? 1, parsed.GetValue(folder)!);
                Output.Notice($"wrote {drawn} to {parsed.GetValue(folder)}");
                return Commands.Done;
            });
    }
}
