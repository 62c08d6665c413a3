namespace Ssvh.Cli;

/// <summary>The arguments that the commands for users' own data share.</summary>
internal static class FitOptions
{
    public static Option<string?> Labels { get; } = Commands.Text("--labels", "FILE", "A table of id,label, or of an id and a column for each class");

    public static Option<int?> K { get; } = Commands.Count("-k", "The number of classes, where the labels do not give it", 2, Limits.Classes);

    public static Option<string?> Method { get; } = Commands.Text("--method", "NAME", "A method from ssvh list; by default auto");

    public static Option<string[]> MethodOptions { get; } = Commands.Many("--option", "KEY=VALUE", "An option of the method, from ssvh list");

    public static Option<string?> Out { get; } = Commands.Text("--out", "DIR", "The folder for the results", required: true);

    public static Choose.Chosen<TData, TFit> ChooseMethod<TData, TFit>(ParseResult parsed) =>
        Choose.method<TData, TFit>(parsed.GetValue(Method) ?? "auto", parsed.GetValue(MethodOptions) ?? []);

    /// <summary>The labels, if any, and K, which must agree with them.</summary>
    public static (LabelTable? Labels, int K) ReadLabels(ParseResult parsed)
    {
        LabelTable? labels = parsed.GetValue(Labels) is { } path ? LabelTable.Read(path) : null;
        int k = parsed.GetValue(K) ?? labels?.Classes.Count ?? throw new InputException("give --labels FILE, or the number of classes with -k");
        return labels is null || k == labels.Classes.Count
            ? (labels, k)
            : throw new InputException($"has {labels.Classes.Count} classes, but -k is {k}; every class needs a label, so leave -k out", labels.Path);
    }
}
