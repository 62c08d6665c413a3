using System.Diagnostics;

namespace Ssvh.Cli;

internal static class RunCommand
{
    private const int MostJobs = 4096;
    private static readonly Option<string?> Out = Commands.Text("--out", "DIR", "The study's folder, or with several studies their parent; by default runs/NAME");
    private static readonly Option<int?> Jobs = Commands.Count("--jobs", "Worker threads; by default SLURM_CPUS_PER_TASK, or every core", high: MostJobs);
    private static readonly Option<string?> Shard = Commands.Text("--shard", "I/N", "Run part I of N; ssvh report merges the parts");
    private static readonly Option<bool> FailFast = Commands.Switch("--fail-fast", "Stop at the first failed replicate");
    private static readonly Option<bool> RetryFailed = Commands.Switch("--retry-failed", "Run stored failures and time-outs again");

    public static Command Create() => Commands.Define(
        "run",
        "Run studies, reusing the replicates already stored.",
        "ssvh run study.yaml --set replicates=500 --out runs/mine",
        [StudyOptions.Files, Out, Jobs, StudyOptions.Set, Shard, FailFast, RetryFailed, StudyOptions.AllowCommands],
        Run);

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        Study[] studies = StudyOptions.LoadAll(parsed);
        Tuple<int, int> shard = ParseShard(parsed.GetValue(Shard) ?? "1/1");
        string Folder(Study study) => parsed.GetValue(Out) is not { } root ? StudyOptions.DefaultFolder(study) : studies.Length == 1 ? root : Path.Combine(root, study.Name);
        foreach (Study study in studies)
        {
            StudyOptions.CheckCommands(parsed, study);
            StudyReport.folder(Folder(study), [.. parsed.GetRequiredValue(StudyOptions.Files)]);
            InputException.ThrowUnless(studies.Count(other => other.Name == study.Name) == 1, $"two studies are named {Wording.Quote(study.Name)}, and would share a folder");
        }

        int code = Commands.Done;
        foreach (Study study in studies)
        {
            var options = new RunOptions
            {
                Folder = Folder(study),
                Jobs = parsed.GetValue(Jobs) ?? AllottedCores(),
                Shard = shard,
                FailFast = parsed.GetValue(FailFast),
                RetryFailed = parsed.GetValue(RetryFailed),
                AllowCommands = parsed.GetValue(StudyOptions.AllowCommands),
                Cancellation = cancellation,
            };
            Core.Numerics.Workers.Serial = options.Jobs == 1;
            code = Math.Max(code, RunOne(study, options, named: studies.Length > 1));
            if (code != Commands.Done && options.FailFast)
            {
                break;
            }
        }

        return code;
    }

    private static int RunOne(Study study, RunOptions options, bool named)
    {
        var clock = Stopwatch.StartNew();
        StudyResult result;
        try
        {
            using var progress = new ProgressLine(study.Name);
            options.Progress = progress.Report;
            result = Studies.Run(study, options);
        }
        catch (Exception fault) when (fault is OperationCanceledException or IOException)
        {
            Output.Notice($"finished replicates are stored in {options.Folder}; the same command resumes");
            throw;
        }

        bool whole = options.Shard.Item2 == 1;
        if (whole && result.Complete)
        {
            Output.Block((named ? $"\n== {Escape.terminal(study.Name)} ==\n" : "") + result.Text);
        }

        result.Notes.ToList().ForEach(Output.Notice);
        Output.Notice(
            $"computed {Wording.Count(result.Computed, "replicate")} in {clock.Elapsed.TotalSeconds:0.0} s; "
            + (!whole ? $"merge the shards with: ssvh report {Escape.shell(options.Folder!)}" : result.Complete ? $"results are in {options.Folder}" : "stopped at the first failure"));
        return (options.FailFast && result.HasFailures) || (whole && result.MethodLost) ? Commands.Failed : Commands.Done;
    }

    private static int AllottedCores() =>
        int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out int cores) && cores is > 0 and <= MostJobs ? cores : Environment.ProcessorCount;

    private static Tuple<int, int> ParseShard(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, out int part) && int.TryParse(second, out int parts)
        && part >= 1 && part <= parts && parts <= SubmitCommand.MostShards
            ? Tuple.Create(part, parts)
            : throw new InputException($"--shard is {Wording.Quote(text)}; it must be I/N with I from 1 to N, such as 2/4");
}
