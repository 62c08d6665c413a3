using System.Globalization;
using Ssvh.Core.Files;

namespace Ssvh.Core.VertexHunting;

/// <summary>Writes labels that say less as the tool reads them: a column of orders, a column of ranges for each class, or both.</summary>
internal static class PartialLabelFile
{
    public static void Write(string path, string[] ids, string[] classes, IReadOnlyList<PartialLabel> labels)
    {
        bool hasOrders = labels.Any(label => label.Pairs.Length > 0);
        bool hasShares = labels.Any(label => label.Lower.Max() > 0 || label.Upper.Min() < 1);
        string[] orderColumn = hasOrders ? ["label"] : [];
        string[] shareColumns = hasShares ? classes : [];
        CsvWriter.Write(path, ["id", .. orderColumn, .. shareColumns], ids.Length, (csv, row) =>
        {
            PartialLabel label = labels[row];
            csv.Text(ids[row]);
            if (hasOrders)
            {
                csv.Text(string.Join("; ", label.Pairs.Select(pair => $"{classes[pair.Larger]}>{classes[pair.Smaller]}")));
            }

            for (int k = 0; k < shareColumns.Length; k++)
            {
                csv.Text(Range(label.Lower[k], label.Upper[k]));
            }
        });
    }

    private static string Range(double lower, double upper)
    {
        string from = Math.Round(lower, 12).ToString("0.############", CultureInfo.InvariantCulture);
        string to = Math.Round(upper, 12).ToString("0.############", CultureInfo.InvariantCulture);
        if (from == to)
        {
            return from;
        }

        return lower == 0 && upper == 1 ? "" : $"{from}..{to}";
    }
}
