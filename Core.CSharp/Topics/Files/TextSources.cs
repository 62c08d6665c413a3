using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>Plain text as documents: a line each, or a file each.</summary>
internal static class TextSources
{
    private static readonly string[] TextExtensions = [".txt", ".text", ".md", ""];

    public static Corpus Lines(ReadOnlySpan<byte> text, string path, TextCounter counter, List<string> notices)
    {
        if (text.IsEmpty || text.Count((byte)'\n') > Limits.Rows)
        {
            throw new InputException(text.IsEmpty ? "is empty; it needs a document on each line" : $"is past the limit of {Limits.Rows} documents", path);
        }

        while (!text.IsEmpty)
        {
            int end = text.IndexOf((byte)'\n');
            counter.Add(end < 0 ? text : text[..end]);
            text = end < 0 ? [] : text[(end + 1)..];
        }

        return counter.ToCorpus(null, notices);
    }

    /// <summary>Every text file in the folder and below it, in order of its relative path, which is its id.</summary>
    public static Corpus Folder(string path, TextCounter counter, List<string> notices)
    {
        ILookup<bool, string> files = List(path).ToLookup(IsText);
        string[] ids = [.. files[true]], others = [.. files[false]];
        if (ids.Length == 0)
        {
            throw new InputException("this folder holds no text files; they end in .txt, .text or .md, or have no extension", path);
        }

        if (others.Length > 0)
        {
            notices.Add($"{path}: skipped {Wording.Count(others.Length, "file")} not named as text: {Wording.Some(others, 3)}");
        }

        List<string> guesses = [];
        foreach (string id in ids)
        {
            counter.Add(InputFile.ReadUtf8(Path.Combine(path, id), guesses));
        }

        notices.AddRange(guesses.Count > 3 ? [.. guesses[..3], $"{path}: {guesses.Count - 3} more files were read in the same way"] : guesses);
        return counter.ToCorpus(ids, notices);
    }

    /// <summary>The lower-case extension under any .gz.</summary>
    public static string Extension(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToLowerInvariant();

    private static bool IsText(string name) => TextExtensions.Contains(Extension(name));

    private static string[] List(string path)
    {
        try
        {
            // Links to folders are not followed, since they can form a loop.
            var files = new System.IO.Enumeration.FileSystemEnumerable<string>(
                path, (ref entry) => entry.ToSpecifiedFullPath(), new() { RecurseSubdirectories = true, IgnoreInaccessible = false })
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
                ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
            };
            return [.. files.Select(file => Path.GetRelativePath(path, file).Replace(Path.DirectorySeparatorChar, '/')).Order(StringComparer.Ordinal)];
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot be read: {fault.Message}", path);
        }
    }
}
