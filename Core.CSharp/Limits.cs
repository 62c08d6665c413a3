namespace Ssvh.Core;

/// <summary>Sizes past which input is refused before memory is spent on it. docs/files.md lists them.</summary>
internal static class Limits
{
    public const int Classes = 200;
    public const int Rows = 100_000_000;
    public const int Columns = 100_000;
    public const long MatrixCells = 500_000_000;
    public const int LineBytes = 16 << 20;
    public const int FileBytes = 2_000_000_000;
    public const int DecompressedBytes = 1 << 30;
    public const int YamlBytes = 4 << 20;
    public const int YamlDepth = 32;
    public const int YamlNodes = 200_000;
    public const int GridCells = 100_000;
    public const long StudyValues = 200_000_000;

    /// <summary>The most nodes, documents or words that a file may declare without listing them; more can only be a mistake.</summary>
    public static int MostClaimed(int fileBytes) => (int)Math.Min(Rows, 1_000_000L + fileBytes);

    public static void CheckClasses(int k, string? file = null)
    {
        if (k is < 2 or > Classes)
        {
            throw new InputException($"received K = {k}; K must be from 2 to {Classes}", file);
        }
    }

    public static void CheckMatrix(long rows, long columns, string? file = null)
    {
        if (rows > Rows || columns > Columns || rows * columns > MatrixCells)
        {
            throw new InputException(
                $"a {rows} × {columns} matrix is past the limit of {Rows} rows, {Columns} columns and {MatrixCells} cells", file);
        }
    }
}
