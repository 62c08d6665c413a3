using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Ssvh.Core.Files;

[Flags]
internal enum DecimalMark
{
    None = 0,
    Point = 1,
    Comma = 2,
    CommaOrThousands = 4,
}

/// <summary>Numbers as people write them, whatever the machine's locale.</summary>
internal static class NumberText
{
    private static readonly string[] MissingMarks = ["", "NA", "N/A", "#N/A", "<NA>", "NaN"];

    public static bool IsMissing(ReadOnlySpan<byte> field) =>
        field.Length <= 4 && MissingMarks.Contains(Encoding.UTF8.GetString(field), StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads a finite number with a decimal point or comma, a typographic minus or a percent sign.</summary>
    public static bool Parse(ReadOnlySpan<byte> field, out double value, out DecimalMark mark)
    {
        mark = field.Contains((byte)'.') ? DecimalMark.Point : DecimalMark.None;
        if (Utf8Parser.TryParse(field, out value, out int used) && used == field.Length)
        {
            return double.IsFinite(value);
        }

        if (field.Length is 0 or > 64)
        {
            return false;
        }

        string text = Encoding.UTF8.GetString(field).Replace('\u2212', '-');
        bool percent = text.EndsWith('%');
        text = percent ? text[..^1].TrimEnd() : text;
        if (text.TrimStart('-', '+').Split(',') is [var whole, var fraction])
        {
            mark = fraction.Length == 3 && whole is [not '0', ..] && whole.Length <= 3 ? DecimalMark.CommaOrThousands : DecimalMark.Comma;
        }

        bool parsed = double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        value /= percent ? 100 : 1;
        return parsed && double.IsFinite(value);
    }
}
