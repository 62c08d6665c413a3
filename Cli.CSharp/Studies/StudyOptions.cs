namespace Ssvh.Cli;

/// <summary>The arguments that several study commands take.</summary>
internal static class StudyOptions
{
    public static Argument<string> File { get; } = new("STUDY") { Description = "A study file" };

    public static Argument<string[]> Files { get; } = new("STUDY") { Description = "Study files", Arity = ArgumentArity.OneOrMore };

    public static Option<string[]> Set { get; } =
        Commands.Many("--set", "KEY=VALUE", "Override a key, such as replicates=500 or scenario.n=5000");

    public static Option<string[]> Cell { get; } =
        Commands.Many("--cell", "KEY=VALUE", "Choose a cell by a swept value; by default the first");

    public static Option<int?> Replicate { get; } = Commands.Count("--replicate", "The replicate's number; by default 1");

    public static Option<bool> RetryFailed { get; } = Commands.Switch("--retry-failed", "Run stored failures and time-outs again");

    public static Option<bool> AllowCommands { get; } =
        Commands.Switch("--allow-commands", "Let the study run the programs and plug-ins it names");

    public static Study Load(ParseResult parsed, string path)
    {
        Study study = Study.Load(path, Catalogue.Default, parsed.GetValue(AllowCommands), parsed.GetValue(Set) ?? []);
        foreach (string warning in study.Warnings)
        {
            Output.Warning(warning);
        }

        return study;
    }

    /// <summary>Every study, or the faults of them all.</summary>
    public static Study[] LoadAll(ParseResult parsed)
    {
        List<Study> studies = [];
        List<string> errors = [];
        foreach (string path in parsed.GetRequiredValue(Files))
        {
            try
            {
                studies.Add(Load(parsed, path));
            }
            catch (StudyException fault)
            {
                errors.AddRange(fault.Errors);
            }
        }

        if (errors.Count > 0)
        {
            throw new StudyException(errors);
        }

        return [.. studies];
    }

    public static string DefaultFolder(Study study) => Path.Combine("runs", study.Name);
}
