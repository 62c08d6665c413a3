using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Ssvh.Core.Files;

/// <summary>NumPy's .npy format, for arrays of real numbers in one or two dimensions.</summary>
internal static partial class NpyFile
{
    public static bool Recognises(byte[] bytes) => bytes is [0x93, ..] && bytes.AsSpan(1).StartsWith("NUMPY"u8);

    public static Dense Read(byte[] bytes, string path)
    {
        (int start, long length) = bytes.Length < 12 ? (12, 0)
            : bytes[6] == 1 ? (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8)))
            : (12, (long)BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8)));
        string header = length < 1 << 16 && start + length <= bytes.Length ? Encoding.Latin1.GetString(bytes, start, (int)length) : "";
        Match type = TypePattern().Match(header), shape = ShapePattern().Match(header);
        if (!type.Success || !shape.Success)
        {
            throw new InputException($"its header is {Wording.Quote(header.Trim())}; an array of floats or integers in one or two dimensions is needed", path);
        }

        long rows = long.Parse(shape.Groups[1].Value, CultureInfo.InvariantCulture);
        long columns = shape.Groups[2].Success ? long.Parse(shape.Groups[2].Value, CultureInfo.InvariantCulture) : 1;
        Limits.CheckMatrix(rows, columns, path);
        string code = type.Groups[2].Value;
        int size = code[1] - '0', first = start + (int)length;
        if (rows * columns == 0 || rows * columns * size != bytes.Length - first)
        {
            throw new InputException($"has {bytes.Length - first} bytes of data; a {rows} × {columns} array needs {rows * columns * size}, and at least one", path);
        }

        var values = new double[rows * columns];
        bool swap = type.Groups[1].Value == (BitConverter.IsLittleEndian ? ">" : "<");
        for (int i = 0; i < values.Length; i++)
        {
            Span<byte> cell = bytes.AsSpan(first + (i * size), size);
            if (swap)
            {
                cell.Reverse();
            }

            values[i] = Value(code, cell);
        }

        return header.Contains("True", StringComparison.Ordinal)
            ? new Dense((int)rows, (int)columns, values)
            : new Dense((int)columns, (int)rows, values).Transpose();
    }

    private static double Value(string code, ReadOnlySpan<byte> cell) => code switch
    {
        "f8" => BitConverter.ToDouble(cell),
        "f4" => BitConverter.ToSingle(cell),
        "f2" => (double)BitConverter.ToHalf(cell),
        "i8" => BitConverter.ToInt64(cell),
        "i4" => BitConverter.ToInt32(cell),
        "i2" => BitConverter.ToInt16(cell),
        "i1" => (sbyte)cell[0],
        "u8" => BitConverter.ToUInt64(cell),
        "u4" => BitConverter.ToUInt32(cell),
        "u2" => BitConverter.ToUInt16(cell),
        _ => cell[0],
    };

    [GeneratedRegex(@"'descr':\s*'([<>|=])(f[248]|[iu][1248])'")]
    private static partial Regex TypePattern();

    [GeneratedRegex(@"'shape':\s*\(([0-9]{1,15}),\s*([0-9]{1,15})?\)")]
    private static partial Regex ShapePattern();
}
