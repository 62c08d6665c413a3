using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace Ssvh.Core.Files;

/// <summary>The one place that opens input: it undoes gzip, decodes to UTF-8, unifies line ends and accents, and applies the size limits.</summary>
internal static class InputFile
{
    /// <summary>The file's text as UTF-8 with lines that end in LF. A guess about the encoding is added to the notices.</summary>
    public static ArraySegment<byte> ReadUtf8(string path, ICollection<string> notices) => ToUtf8(ReadBytes(path), path, notices);

    public static string ReadText(string path, ICollection<string> notices) => Encoding.UTF8.GetString(ReadUtf8(path, notices));

    /// <summary>The file's bytes, decompressed if they are gzip.</summary>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new InputException("this is a folder; a file is needed", path);
            }

            using FileStream file = File.OpenRead(path);
            byte[] bytes = file.CanSeek && file.Length > 0 ? ReadWhole(file, path) : ReadPipe(file, path);
            return bytes is [0x1F, 0x8B, ..] ? Gunzip(bytes, path) : bytes;
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException("no such file", path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException)
        {
            throw new InputException($"cannot be read: {fault.Message}", path);
        }
    }

    public static ArraySegment<byte> ToUtf8(byte[] bytes, string path, ICollection<string> notices)
    {
        (Encoding? wide, int mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (UnmarkedUtf16(bytes), 0),
        };
        ArraySegment<byte> text = wide is null ? new ArraySegment<byte>(bytes, mark, bytes.Length - mark) : Encoding.Convert(wide, Encoding.UTF8, bytes, mark, bytes.Length - mark);
        if (text.AsSpan().IndexOf((byte)0) is >= 0 and int zero)
        {
            throw new InputException("holds a zero byte, so it is not text; save it as UTF-8 text", path, LineAt(text, zero));
        }

        if (!Utf8.IsValid(text))
        {
            text = FromWindows1252(text, path, notices);
        }

        text = UnifyLineEnds(text);
        CheckLineLengths(text, path);
        return Ascii.IsValid(text) ? text : Composed(text);
    }

    // macOS can store ü as u and a mark. Composing makes such ids equal to those that look the same in another file.
    private static ArraySegment<byte> Composed(ArraySegment<byte> text)
    {
        MemoryStream? composed = null;
        for (int start = 0, end; start < text.Count; start = end)
        {
            end = Math.Min(text.Count, start + (1 << 20));
            end = text.AsSpan(end).IndexOf((byte)'\n') is >= 0 and int rest ? end + rest : text.Count;
            string part = Encoding.UTF8.GetString(text[start..end]).Replace('\uFFFE', '\uFFFD');
            if (composed is null && !part.IsNormalized())
            {
                composed = new MemoryStream(text.Count);
                composed.Write(text[..start]);
            }

            composed?.Write(Encoding.UTF8.GetBytes(part.Normalize()));
        }

        return composed?.ToArray() ?? text;
    }

    private static int LineAt(ReadOnlySpan<byte> text, int offset) => text[..offset].Count((byte)'\n') + 1;

    private static byte[] ReadWhole(FileStream file, string path)
    {
        byte[] bytes = file.Length <= Limits.FileBytes
            ? GC.AllocateUninitializedArray<byte>((int)file.Length)
            : throw new InputException($"has {file.Length} bytes; the limit is {Limits.FileBytes}", path);
        file.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] ReadPipe(Stream pipe, string path)
    {
        using var copy = new MemoryStream();
        Drain(pipe, copy, path);
        return copy.ToArray();
    }

    private static byte[] Gunzip(byte[] packed, string path)
    {
        // The first pass only counts, so that a small file cannot claim much memory.
        using var counting = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        using var reading = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        var bytes = new byte[Drain(counting, Stream.Null, path)];
        reading.ReadExactly(bytes);

        // The decompressor passes over a missing end. A whole file ends with the length of its last member.
        uint last = packed.Length >= 18 ? BitConverter.ToUInt32(packed, packed.Length - 4) : uint.MaxValue;
        bool severalMembers = last < bytes.Length && packed.AsSpan(10).IndexOf((ReadOnlySpan<byte>)[0x1F, 0x8B, 8]) >= 0;
        return last == bytes.Length || severalMembers ? bytes : throw new InputException("the gzip data is cut short; copy the file again", path);
    }

    private static long Drain(Stream from, Stream to, string path)
    {
        var buffer = new byte[1 << 18];
        long total = 0;
        for (int read; (read = from.Read(buffer)) > 0; to.Write(buffer, 0, read))
        {
            if ((total += read) > Limits.DecompressedBytes)
            {
                throw new InputException($"unpacks to more than the limit of {Limits.DecompressedBytes} bytes; give it as a plain file", path);
            }
        }

        return total;
    }

    // Text in UTF-16 without a mark shows as zeros in every other byte.
    private static Encoding? UnmarkedUtf16(byte[] bytes)
    {
        int pairs = Math.Min(bytes.Length / 2, 200), even = 0, odd = 0;
        for (int i = 0; i < pairs; i++)
        {
            even += bytes[2 * i] == 0 ? 1 : 0;
            odd += bytes[(2 * i) + 1] == 0 ? 1 : 0;
        }

        return odd > pairs / 8 && even == 0 ? Encoding.Unicode : even > pairs / 8 && odd == 0 ? Encoding.BigEndianUnicode : null;
    }

    private static byte[] FromWindows1252(ArraySegment<byte> text, string path, ICollection<string> notices)
    {
        (int valid, int good, int bad) = (-1, 0, 0);
        for (int at = 0, length; at < text.Count; at += length)
        {
            bool decoded = Rune.DecodeFromUtf8(text.AsSpan(at), out _, out length) == System.Buffers.OperationStatus.Done;
            (valid, good, bad) = (valid < 0 && !decoded ? at : valid, good + (decoded && length > 1 ? 1 : 0), bad + (decoded ? 0 : 1));
        }

        // Real Windows-1252 hardly ever forms a valid UTF-8 sequence by chance.
        if (10 * good >= bad)
        {
            throw new InputException("is partly UTF-8, but not here; save the whole file as UTF-8", path, LineAt(text, valid));
        }

        notices.Add($"{path}:{LineAt(text, valid)}: this is not UTF-8, so the file was read as Windows-1252");
        return Encoding.UTF8.GetBytes(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text));
    }

    private static ArraySegment<byte> UnifyLineEnds(ArraySegment<byte> segment)
    {
        // Old editors end a file with Ctrl-Z.
        Span<byte> text = segment.AsSpan().TrimEnd((byte)0x1A);
        int from = 0, to = 0;
        for (int run; (run = text[from..].IndexOf((byte)'\r')) >= 0;)
        {
            text.Slice(from, run).CopyTo(text[to..]);
            (from, to) = (from + run + 1, to + run);

            // Python's csv module on Windows doubles the CR.
            if (text[from..] is not ([(byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..]))
            {
                text[to++] = (byte)'\n';
            }
        }

        text[from..].CopyTo(text[to..]);
        return segment[..(to + text.Length - from)];
    }

    private static void CheckLineLengths(ReadOnlySpan<byte> text, string path)
    {
        for (int start = 0; text.Length - start > Limits.LineBytes;)
        {
            int last = text.Slice(start, Limits.LineBytes + 1).LastIndexOf((byte)'\n');
            start += last >= 0 ? last + 1 : throw new InputException($"this line is past the limit of {Limits.LineBytes} bytes", path, LineAt(text, start));
        }
    }
}
