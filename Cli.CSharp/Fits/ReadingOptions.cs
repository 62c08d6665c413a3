using Ssvh.Core.VertexHunting;

namespace Ssvh.Cli;

/// <summary>The flags that say how tables are read, alike in every command that reads them.</summary>
internal static class ReadingOptions
{
    private static readonly Option<string?> IdColumn = Commands.Text("--id-column", "NAME", "The column of ids");
    private static readonly Option<string[]> Columns = Commands.Many("--columns", "NAMES", "The coordinates, or an edge's two ends: names, numbers, PC1:PC4 or PC*");
    private static readonly Option<string[]> LabelColumns = Commands.Many("--label-columns", "NAMES", "The labels' column of classes, or columns of shares");
    private static readonly Option<string?> WeightColumn = Commands.Text("--weight-column", "NAME", "The column or attribute of edge weights, or none");
    private static readonly Option<bool> Transpose = Commands.Switch("--transpose", "The table has a column for each point or document");
    private static readonly Option<string?> Sheet = Commands.Text("--sheet", "NAME", "A workbook's sheet");
    private static readonly Option<string?> Encoding = Commands.Text("--encoding", "NAME", "The text's encoding, such as gbk");
    private static readonly Option<string[]> Missing = Commands.Many("--missing", "VALUE", "A further mark for a missing value, such as -9999; '' guesses none");

    public static Symbol[] All { get; } = [IdColumn, Columns, LabelColumns, WeightColumn, Transpose, Sheet, Encoding, Missing];

    /// <summary>For points only.</summary>
    public static Option<string?> LabelMeaning { get; } =
        Commands.Text("--label-meaning", "pure|order", "Whether the label a means all a (default), or most a; order also reads a>b")
            .AcceptOnlyFromAmong("pure", "order");

    public static LabelMeaning ParseLabelMeaning(ParseResult parsed) =>
        parsed.GetValue(LabelMeaning) == "order" ? Core.VertexHunting.LabelMeaning.Order : Core.VertexHunting.LabelMeaning.Pure;

    public static TableOptions Parse(ParseResult parsed) => new()
    {
        IdColumn = parsed.GetValue(IdColumn),
        Columns = Given(parsed, Columns),
        LabelColumns = Given(parsed, LabelColumns),
        WeightColumn = parsed.GetValue(WeightColumn),
        Transpose = parsed.GetValue(Transpose),
        Sheet = parsed.GetValue(Sheet),
        Encoding = parsed.GetValue(Encoding),
        Missing = Given(parsed, Missing),
    };

    private static string[]? Given(ParseResult parsed, Option<string[]> option) => parsed.GetValue(option) is { Length: > 0 } values ? values : null;
}
