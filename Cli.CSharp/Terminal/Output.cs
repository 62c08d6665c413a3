namespace Ssvh.Cli;

/// <summary>Results go to standard output, and all else to standard error. Users' text cannot steer the terminal.</summary>
internal static class Output
{
    public static void Line(string text) => Console.Out.WriteLine(Wording.Printable(text));

    /// <summary>For tables, whose cells are already escaped.</summary>
    public static void Block(string text) => Console.Out.Write(text);

    public static void Notice(string text) => Console.Error.WriteLine(Wording.Printable(text));

    public static void Warning(string text) => Notice($"warning: {text}");

    public static void Error(string text) => Notice($"error: {text}");
}
