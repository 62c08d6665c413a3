namespace Ssvh.Cli;

internal static class SubmitCommand
{
    public const int MostShards = 100_000;
    private static readonly Option<int?> Shards = Commands.Count("--shards", "Tasks in the job array", high: MostShards, required: true);
    private static readonly Option<string?> Out = Commands.Text("--out", "DIR", "The study's folder, which every node must see; by default runs/NAME");
    private static readonly Option<bool> DryRun = Commands.Switch("--dry-run", "Print the scripts and the sbatch calls, and change nothing");
    private static readonly Option<bool> Wait = Commands.Switch("--wait", "Wait for the merge, then print the tables");
    private static readonly Option<string?>[] PassedOn =
    [
        Commands.Text("--partition", "NAME", "Passed to sbatch"),
        Commands.Text("--time", "TIME", "Passed to sbatch"),
        Commands.Text("--mem", "SIZE", "Passed to sbatch"),
        Commands.Text("--account", "NAME", "Passed to sbatch"),
        Commands.Text("--cpus-per-task", "N", "Passed to sbatch; each task uses them all"),
    ];

    public static Command Create() => Commands.Define(
        "submit",
        "Run a study on Slurm as a job array, then merge it.",
        "ssvh submit study.yaml --shards 20 --partition short --time 30 --mem 2G",
        [StudyOptions.File, Shards, Out, StudyOptions.Set, .. PassedOn, DryRun, Wait, StudyOptions.AllowCommands],
        (parsed, _) => Submit(parsed));

    private static int Submit(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(StudyOptions.File);
        Study study = StudyOptions.Load(parsed, path);
        StudyOptions.CheckCommands(parsed, study);
        List<string> run = [.. (parsed.GetValue(StudyOptions.Set) ?? []).SelectMany(assignment => new[] { "--set", assignment })];
        run.AddRange(parsed.GetValue(StudyOptions.AllowCommands) ? ["--allow-commands"] : []);
        var request = new Slurm.Request(
            ThisTool(),
            path,
            parsed.GetValue(Out) ?? StudyOptions.DefaultFolder(study),
            parsed.GetValue(Shards)!.Value,
            run,
            [.. PassedOn.Where(option => parsed.GetValue(option) is not null).Select(option => $"{option.Name}={parsed.GetValue(option)}")],
            parsed.GetValue(DryRun),
            parsed.GetValue(Wait));
        Slurm.submit(study, request, Output.Line);
        return request.Wait && !request.DryRun ? StoredStudyCommands.Show(request.Folder) : Commands.Done;
    }

    private static string[] ThisTool() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, "ssvh.dll")]
        : [Environment.ProcessPath!];
}
