using System.Buffers;
using System.Globalization;
using System.Text;

namespace Ssvh.Core.Files;

/// <summary>Builds CSV as UTF-8, with numbers that round-trip and text that stays text.</summary>
internal sealed class CsvWriter
{
    private const int CellsInPart = 100_000, PartsInFlight = 16;
    private readonly ArrayBufferWriter<byte> buffer = new(1 << 12);
    private bool inRow;

    /// <summary>Writes a table whose rows are a name and then numbers. The header covers the name's column too.</summary>
    public static void WriteMatrix(string path, IEnumerable<string> header, IReadOnlyList<string> names, Dense values) =>
        Write(path, header, values.Rows, (csv, row) =>
        {
            csv.Text(names[row]);
            for (int j = 0; j < values.Columns; j++)
            {
                csv.Number(values[row, j]);
            }
        });

    /// <summary>Writes a table atomically. Rows are formatted on all cores, so <paramref name="cells"/> must be thread-safe.</summary>
    public static void Write(string path, IEnumerable<string> header, int rows, Action<CsvWriter, int> cells) => AtomicFile.Write(path, stream =>
    {
        var top = new CsvWriter();
        int width = 0;
        foreach (string name in header)
        {
            top.Text(name);
            width++;
        }

        int size = Math.Max(1, CellsInPart / Math.Max(width, 1));
        top.EndRow();
        top.Drain(stream);
        var parts = new CsvWriter[PartsInFlight];
        for (int first = 0; first < rows; first += size * PartsInFlight)
        {
            int count = Math.Min(size * PartsInFlight, rows - first);
            Workers.ForRanges(count, size, (from, to) =>
            {
                CsvWriter csv = parts[from / size] ??= new();
                for (int row = first + from; row < first + to; row++)
                {
                    cells(csv, row);
                    csv.EndRow();
                }
            });
            Array.ForEach(parts, part => part?.Drain(stream));
        }
    });

    public CsvWriter Text(string text)
    {
        Separate();
        if (CsvText.IsPlain(text))
        {
            Ascii.FromUtf16(text, buffer.GetSpan(text.Length), out int written);
            buffer.Advance(written);
        }
        else
        {
            Encoding.UTF8.GetBytes(CsvText.Escape(text), buffer);
        }

        return this;
    }

    /// <summary>NaN stands for no value and is written as an empty cell.</summary>
    public CsvWriter Number(double value)
    {
        Separate();
        if (!double.IsNaN(value))
        {
            buffer.Advance(Format(value, buffer.GetSpan(32)));
        }

        return this;
    }

    /// <summary>A share from 0 to 1, to twelve decimals, which takes a fifth of the time of its shortest exact digits.</summary>
    [System.Runtime.CompilerServices.MethodImpl(Blas.Hot)]
    public CsvWriter Share(double value)
    {
        const int Decimals = 12;
        const long One = 1_000_000_000_000;
        if (value is not (>= 1.0 / One and < 1 - (1.0 / One)))
        {
            return Number(value);
        }

        Separate();
        Span<byte> space = buffer.GetSpan(2 + Decimals);
        "0."u8.CopyTo(space);
        ulong units = (ulong)((value * One) + 0.5);
        for (int place = 1 + Decimals; place >= 2; place--, units /= 10)
        {
            space[place] = (byte)('0' + (units % 10));
        }

        buffer.Advance(2 + Decimals);
        return this;
    }

    // Whole numbers and shares rounded to five decimals are common, and need no search for their shortest digits.
    private static int Format(double value, Span<byte> space)
    {
        int written;
        int units = (int)((value * 1e5) + 0.5);
        if (value == (int)value)
        {
            ((int)value).TryFormat(space, out written, default, CultureInfo.InvariantCulture);
        }
        else if (value is >= 1e-4 and < 1 && units / 1e5 == value)
        {
            "0."u8.CopyTo(space);
            for (int place = 6; place >= 2; place--, units /= 10)
            {
                space[place] = (byte)('0' + (units % 10));
            }

            written = space[..7].TrimEnd((byte)'0').Length;
        }
        else if (!ShareText.TryFormat(value, space, out written))
        {
            value.TryFormat(space, out written, default, CultureInfo.InvariantCulture);
        }

        return written;
    }

    private void Separate()
    {
        if (inRow)
        {
            Put((byte)',');
        }

        inRow = true;
    }

    private void EndRow()
    {
        Put((byte)'\n');
        inRow = false;
    }

    private void Put(byte value)
    {
        buffer.GetSpan(1)[0] = value;
        buffer.Advance(1);
    }

    private void Drain(Stream stream)
    {
        stream.Write(buffer.WrittenSpan);
        buffer.ResetWrittenCount();
    }
}
