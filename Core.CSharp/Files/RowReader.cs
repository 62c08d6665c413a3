using System.Runtime.CompilerServices;
using System.Text;

namespace Ssvh.Core.Files;

/// <summary>Walks a table's rows without making a string a field. It passes over blank rows and comments such as "# text".</summary>
internal sealed class RowReader(Table table)
{
    private readonly byte[] bytes = table.Text.Array ?? [];
    private readonly int origin = table.Text.Offset, limit = table.Text.Offset + table.Text.Count;
    private readonly byte delimiter = table.Delimiter;
    private (int Start, int Length, bool Escaped)[] fields = new (int, int, bool)[16];
    private DecimalMark marks;

    /// <summary>The number of fields, without empty ones at the end.</summary>
    public int Count { get; private set; }

    /// <summary>The number of fields, empty ones included.</summary>
    public int Cells { get; private set; }

    /// <summary>The 1-based line on which the row starts.</summary>
    public int Line { get; private set; }

    public int NextLine { get; private set; } = table.FirstLine;

    /// <summary>Where in the table's text the next row starts.</summary>
    public int End { get; private set; }

    /// <summary>A field without its quotes, padding and spreadsheet guard; empty past the last one.</summary>
    public ReadOnlySpan<byte> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => index >= Count ? default
            : fields[index].Escaped ? Unescape(bytes.AsSpan(fields[index].Start, fields[index].Length))
            : CsvText.Unguard(bytes.AsSpan(fields[index].Start, fields[index].Length));
    }

    [MethodImpl(Blas.Hot)]
    public bool Next()
    {
        int at = origin + End;
        for (Count = 0; Count == 0 && at < limit; NextLine++)
        {
            Line = NextLine;
            at = Math.Min(limit, 1 + (IsComment(at) ? LineEnd(at) : SplitRow(at)));
        }

        End = at - origin;
        return Count > 0;
    }

    public string Text(int index) => Encoding.UTF8.GetString(this[index]);

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    public bool IsNumber(int index) => NumberText.Parse(this[index], out _, out _);

    /// <summary>Whether a field is blank, or a mark for a missing value such as NA.</summary>
    public bool IsMissing(int index) => NumberText.IsMissing(this[index]);

    /// <summary>A field as a finite number; <paramref name="what"/> names it in an error.</summary>
    public double Number(int index, string what)
    {
        if (!NumberText.Parse(this[index], out double value, out DecimalMark mark))
        {
            throw Fault(IsMissing(index) ? $"{what} is missing" : $"{what} is {Wording.Quote(Text(index))}; a finite number is needed");
        }

        // A comma before three digits is a decimal mark only where semicolons, or other numbers, say so.
        marks |= mark == DecimalMark.CommaOrThousands && (delimiter == ';' || marks == DecimalMark.Comma) ? DecimalMark.Comma : mark;
        return marks is DecimalMark.None or DecimalMark.Point or DecimalMark.Comma
            ? value
            : throw Fault($"{what} is {Wording.Quote(Text(index))}, where a comma or point could mark decimals or thousands; write numbers as 1234.5");
    }

    public InputException Fault(string cause) => new(cause, table.Path, Line);

    private static byte[] Unescape(ReadOnlySpan<byte> field) =>
        CsvText.Unguard(Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(field).Replace("\"\"", "\"", StringComparison.Ordinal))).ToArray();

    // "#tag" may be an id, so a comment needs a space, a second mark or nothing after its mark.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsComment(int at) =>
        bytes[at] is (byte)'#' or (byte)'%' && (at + 1 == limit || bytes[at + 1] is (byte)' ' or (byte)'\n' || bytes[at + 1] == bytes[at]);

    private int LineEnd(int at) => bytes.AsSpan(at, limit - at).IndexOf((byte)'\n') is >= 0 and int offset ? at + offset : limit;

    // Returns the position of the row's line end.
    [MethodImpl(Blas.Hot)]
    private int SplitRow(int at)
    {
        byte[] text = bytes;
        byte mark = delimiter, other = mark == ' ' ? (byte)'\t' : mark;
        for (Cells = 0; ; at++)
        {
            at = SkipPadding(at);
            int start = at, end;
            bool escaped = false;
            if (at < limit && text[at] == '"')
            {
                end = ClosingQuote(++start, ref escaped);
                at = SkipPadding(end + 1);
                at -= mark == ' ' && at > end + 1 ? 1 : 0;
                if (at < limit && text[at] != mark && text[at] != other && text[at] != '\n')
                {
                    throw Fault("text follows a closing quote; inside quotes, write a quote twice");
                }
            }
            else
            {
                while (at < limit && text[at] != mark && text[at] != other && text[at] != '\n')
                {
                    at++;
                }

                end = TrimEnd(start, at);
            }

            if (Cells == fields.Length)
            {
                Array.Resize(ref fields, Cells <= Limits.Columns ? 2 * Cells : throw Fault($"this row is past the limit of {Limits.Columns} columns"));
            }

            fields[Cells++] = (start, end - start, escaped);
            Count = end > start ? Cells : Count;
            if (at >= limit || text[at] == '\n')
            {
                Cells = mark == ' ' ? Count : Cells;
                return at;
            }
        }
    }

    // Padding is spaces, tabs that do not delimit, and the no-break spaces that pasting leaves.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipPadding(int at)
    {
        while (at < limit && (IsBlank(bytes[at]) || (bytes[at] == 0xC2 && at + 1 < limit && bytes[at + 1] == 0xA0)))
        {
            at += bytes[at] == 0xC2 ? 2 : 1;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TrimEnd(int start, int end)
    {
        while (end > start && (IsBlank(bytes[end - 1]) || (bytes[end - 1] == 0xA0 && end - 1 > start && bytes[end - 2] == 0xC2)))
        {
            end -= bytes[end - 1] == 0xA0 ? 2 : 1;
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBlank(byte value) => value == ' ' || (value == '\t' && delimiter != '\t');

    private int ClosingQuote(int start, ref bool escaped)
    {
        for (int at = start; ; at += 2, escaped = true)
        {
            int offset = bytes.AsSpan(at, limit - at).IndexOf((byte)'"');
            at += offset >= 0 ? offset : throw Fault("a quote opens here and never closes");
            if (at + 1 == limit || bytes[at + 1] != '"')
            {
                NextLine += bytes.AsSpan(start, at - start).Count((byte)'\n');
                return at;
            }
        }
    }
}
