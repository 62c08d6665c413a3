using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Ssvh.Core.Files;

/// <summary>The first sheet of an .xlsx workbook that holds anything, as CSV whose line numbers are the sheet's row numbers.</summary>
internal static class Workbook
{
    public static bool Recognises(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    public static byte[] ToCsv(byte[] bytes, string path, ICollection<string> notices)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            if (zip.Entries.Sum(entry => (double)entry.Length) > Limits.DecompressedBytes)
            {
                throw new InputException($"unpacks to more than the limit of {Limits.DecompressedBytes} bytes", path);
            }

            // The library looks up a legacy code page even for .xlsx.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader sheet = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            while (sheet.FieldCount == 0 && sheet.NextResult())
            {
            }

            if (sheet.ResultsCount > 1)
            {
                notices.Add($"{path}: of {sheet.ResultsCount} sheets, only {Wording.Quote(sheet.Name ?? "")} was read");
            }

            Limits.CheckMatrix(sheet.RowCount, sheet.FieldCount, path);
            var csv = new StringBuilder();
            while (sheet.Read())
            {
                csv.AppendJoin(',', Enumerable.Range(0, sheet.FieldCount).Select(column => Cell(sheet.GetValue(column)))).Append('\n');
            }

            return Encoding.UTF8.GetBytes(csv.ToString());
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as any of the zip, XML and reader exceptions.
            throw new InputException($"is a zip archive, but not a readable .xlsx workbook: {fault.Message}", path);
        }
    }

    private static string Cell(object? value) => value switch
    {
        string text => CsvText.Quoted(text.Trim()),
        DateTime date => date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
