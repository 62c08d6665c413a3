using System.Text.RegularExpressions;

namespace Ssvh.Core.Files;

/// <summary>Which columns of a table hold the labels: one of classes, or one of shares for each class.</summary>
internal sealed partial record LabelLayout(Table Body, Header Header, int Id, int[] Columns)
{
    private static readonly string[] LabelHeaders = ["label", "labels", "class", "topic", "community", "group", "category"];

    public bool IsHard => Columns.Length == 1;

    public IndexKind Index { get; init; }

    /// <summary>The value of --id-column, which may be meant for another file.</summary>
    public string? IdOption { get; init; }

    public bool UsesIdOption { get; init; }

    public string[] LeftOut => [.. Header.At(Vectors.Except(Header.Width, [Id, .. Columns])).Where(name => name != "")];

    public static LabelLayout Of(SourceFile file)
    {
        Table table = TableOutline.WithCommentAsHeader(file.Table);
        RowReader top = table.Rows();
        if (!top.Next())
        {
            throw file.Fault("is empty; it needs rows of id,label");
        }

        string[] first = top.Texts();
        Table body = table.After(top);
        Survey survey = Survey.Of(first, body);
        if (survey.Width < 2)
        {
            throw top.Fault("has one column; it needs an id and a label");
        }

        if (IsHeader(first, survey, file.Options))
        {
            return WithHeader(Header.Of(top, body), body, file, OpensWithQuotes(table, top.Line) || survey.Width > first.Length);
        }

        var header = new Header(["id", .. Wording.Numbered("class", survey.Width - 1)], file.Path, top.Line);
        int[] columns = GivenColumns(header, 0, file.Options) ?? Vectors.Except(survey.Width, [0]);
        return new(table, header, 0, columns) { IdOption = file.Options.IdColumn };
    }

    public void CheckWidth(RowReader row)
    {
        if (row.Count > Header.Width)
        {
            throw row.TooLong(Header.Width);
        }
    }

    private static bool IsHeader(string[] first, Survey survey, TableOptions options)
    {
        string[] flagged = [.. Header.Items([.. options.LabelColumns ?? [], options.IdColumn ?? ""]).Where(name => !NumberText.IsNumber(name))];
        bool named = Header.IsIndex(first[0]) || Header.IsId(first[0]) || Header.Find(first, flagged) >= 0
            || first.Skip(1).Any(cell => IsLabelHeader(cell) || cell.Equals("id", StringComparison.OrdinalIgnoreCase));
        bool textAfterId = first.Skip(1).Any(cell => !ShareRange.IsShare(cell) && !MissingMarks.IsCommon(cell));
        bool unlikeRows = (survey.HasNumericIds && !NumberText.IsNumber(first[0])) || Header.NamesRows(first[0]) || (first.Length == 2 && ClassName().IsMatch(first[1]));
        return named || (survey.Width > 2 && textAfterId) || (unlikeRows && !survey.LabelRecurs);
    }

    // R puts the empty name above its index in quotes, and pandas does not.
    private static bool OpensWithQuotes(Table table, int line)
    {
        ReadOnlySpan<byte> text = table.Text;
        for (int skipped = table.FirstLine; skipped < line; skipped++)
        {
            text = text[Lines.FirstLength(text)..];
        }

        return text.StartsWith("\"\""u8) || text.StartsWith("...1"u8);
    }

    private static LabelLayout WithHeader(Header header, Table body, SourceFile file, bool isFromR)
    {
        string[][] sample = body.Sample();
        int given = GivenId(header, file.Options.IdColumn);
        bool SecondHoldsIds() => IsLabelHeader(header.Names[2]) || (header.Width == 3 && HoldsIdsAndClasses(header, body, file));
        int id = given >= 0 ? given : Math.Max(0, header.IdColumn(SecondHoldsIds));
        int[] columns = GivenColumns(header, id, file.Options) ?? GuessColumns(header, id, body, sample, file);
        string[] classes = header.At(columns);
        if (columns.Length == 0 || classes.Distinct().Count() < classes.Length)
        {
            throw NoClassColumns(header, id);
        }

        IndexKind index = isFromR ? IndexKind.R : IndexKind.Pandas;
        return new(body, header, id, columns)
        {
            Index = Header.IsIndex(header.Names[id]) ? index : IndexKind.None,
            IdOption = file.Options.IdColumn,
            UsesIdOption = given >= 0,
        };
    }

    // A column's number means nothing in a second file, and "label" beside an id may name the attribute of a GML file.
    private static int GivenId(Header header, string? name)
    {
        int column = name is null || NumberText.IsNumber(name) ? -1 : Header.Locate(header.Names, name);
        return header.Width == 2 && column == 1 && Header.IsId(header.Names[0]) ? -1 : column;
    }

    private static int[]? GivenColumns(Header header, int id, TableOptions options)
    {
        if (options.LabelColumns is not { Count: > 0 } wanted)
        {
            return null;
        }

        int[] columns = header.Select(wanted, "--label-columns");
        return columns.Contains(id)
            ? throw header.Fault($"--label-columns names {Wording.Quote(header.Names[id])}, which was taken as the id; --id-column names another")
            : columns;
    }

    private static int[] GuessColumns(Header header, int id, Table body, string[][] sample, SourceFile file)
    {
        bool isPlink = header.Find("iid") == id;
        int[] columns = Vectors.Where(header.Width, column => column != id && !Header.IsIndex(header.Names[column]) && !(isPlink && column < id));
        if (columns.Length <= 1)
        {
            return columns;
        }

        if (HardColumn(header, columns, sample) is { } hard)
        {
            string ignored = Wording.Some(header.At(columns.Except([hard])));
            file.Notice($"read the classes from {Wording.Quote(header.Names[hard])}, and ignored {ignored}; --label-columns names another");
            return [hard];
        }

        columns = [.. columns.Except(body.RemarkColumns(columns, header.Names, file.Notices, (row, column) => ShareRange.IsShare(row.Text(column))))];
        if (columns.Length < 2 || columns.All(column => Values(sample, column) is [_, ..] values && !values.Any(ShareRange.IsShare)))
        {
            throw NoClassColumns(header, id);
        }

        int[] shares = ShareColumns.Among(columns, header, sample);
        if (shares.Length < columns.Length)
        {
            file.Notice($"took {Wording.Some(header.At(columns.Except(shares)))} as no shares, and left them out; --label-columns names the shares");
        }

        return shares;
    }

    // The column of classes among several: the one named label, else one with a similar name, unless its values are all different
    // and so are names, as Gephi's Label is.
    private static int? HardColumn(Header header, int[] columns, string[][] sample)
    {
        const int MostClassesOfOneRow = 10;
        double[][] numbers = [.. sample.Select(cells => ShareColumns.Numbers(cells, columns).Map(value => double.IsNaN(value) ? 0 : value))];
        bool areShares = ShareColumns.SumToWhole(numbers, Vectors.Indices(columns.Length));
        bool HoldsClasses(int column) => Values(sample, column) is [var value, ..] values
            && (!ShareRange.IsShare(value) || (!areShares && values.All(text => IdIndex.Usual(text).TrimStart('-').All(char.IsAsciiDigit))));
        bool Repeats(int column) => Values(sample, column) is var values && values.Distinct().Count() < values.Length;
        int[] candidates =
        [
            .. columns.Where(column => header.Names[column].Equals("label", StringComparison.OrdinalIgnoreCase)),
            .. columns.Where(column => IsLabelHeader(header.Names[column]) && HoldsClasses(column)),
            .. columns.Where(column => ClassName().IsMatch(header.Names[column]) && HoldsClasses(column)),
        ];

        // Text beside shares, such as the largest class's name, only repeats them.
        int[] rest = [.. columns.Except(candidates)];
        if (candidates.Length == 0 || (!IsLabelHeader(header.Names[candidates[0]]) && rest.Length > 1 && HoldShares(sample, rest)))
        {
            return null;
        }

        int repeating = Array.FindIndex(candidates, Repeats);
        if (repeating < 0 && Values(sample, candidates[0]).Length > MostClassesOfOneRow)
        {
            throw header.Fault($"every row has a different {Wording.Quote(header.Names[candidates[0]])}; name the column of classes with --label-columns");
        }

        return candidates[Math.Max(repeating, 0)];
    }

    private static bool HoldShares(string[][] sample, int[] columns) =>
        columns.Count(column => Values(sample, column).Any(value => NumberText.Parse(value, out double share) && !double.IsInteger(share))) > 1
        && ShareColumns.SumToWhole([.. sample.Select(cells => ShareColumns.Numbers(cells, columns).Map(value => double.IsNaN(value) ? 0 : value))], Vectors.Indices(columns.Length));

    private static string[] Values(string[][] sample, int column) =>
        [.. sample.Select(cells => cells.ElementAtOrDefault(column) ?? "").Where(value => !MissingMarks.IsCommon(value))];

    private static InputException NoClassColumns(Header header, int id) => header.Fault(
        $"took {Wording.Quote(header.Names[id])} as the id; after it, the header needs a column named label, or a different name for each class. "
            + "--label-columns names the column of classes, or those of shares");

    // After an index, two columns are an id and a class unless they could be two shares.
    private static bool HoldsIdsAndClasses(Header header, Table body, SourceFile file)
    {
        HashSet<string> ids = [], classes = [];
        bool shares = true;
        for (RowReader row = body.Rows(); row.Next(); classes.Add(row.Text(2)))
        {
            if (!ids.Add(row.Text(1)) || row.Text(1).StartsWith("0.", StringComparison.Ordinal))
            {
                return false;
            }

            shares &= NumberText.Parse(row[1], out double first, out _) && NumberText.Parse(row[2], out double second, out _)
                && first + second is 1 or (> 97 and < 103);
        }

        if (shares || classes.Count >= ids.Count)
        {
            return false;
        }

        file.Notice($"took {Wording.Quote(header.Names[1])} as the id and {Wording.Quote(header.Names[2])} as the class");
        return true;
    }

    private static bool IsLabelHeader(string cell) => LabelHeaders.Contains(cell, StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex("(^|[ _.]|cell|super)(label|class|cluster|community|group|category|type|partition|pop|population)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ClassName();

    /// <summary>What the rows below the first show of it.</summary>
    private sealed record Survey(int Width, bool HasNumericIds, bool LabelRecurs)
    {
        public static Survey Of(string[] first, Table body)
        {
            int width = first.Length;
            bool numericIds = true, labelRecurs = false;
            for (RowReader row = body.Rows(); row.Next();)
            {
                width = Math.Max(width, row.Count);
                numericIds = numericIds && row.IsNumber(0);
                labelRecurs = labelRecurs || (first.Length == 2 && row.Text(1) == first[1]);
            }

            return new(width, numericIds, labelRecurs);
        }
    }
}
