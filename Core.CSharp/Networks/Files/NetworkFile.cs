using Ssvh.Core.Files;

namespace Ssvh.Core.Networks;

/// <summary>Networks in files, whose format is found from their content.</summary>
internal static class NetworkFile
{
    public static Network Read(string path, TableOptions options)
    {
        var notices = new List<string>();
        Network network = Parse(InputFile.ReadBytes(path), path, notices);
        return network.NodeCount == 0
            ? throw new InputException("holds no edges; it needs rows of source,target", path)
            : network.WithNotices([.. notices, .. network.Notices.Select(notice => $"{path}: {notice}")]);
    }

    /// <summary>Writes an edge list. An isolated node is written as a self-loop, which is how a reader keeps it.</summary>
    public static void Write(string path, Network network)
    {
        (SparseMatrix a, IReadOnlyList<string> ids) = (network.A, network.Ids);
        (int Source, int At)[] rows = [.. Enumerable.Range(0, a.Rows).SelectMany(i => a.Starts[i] == a.Starts[i + 1]
            ? [(i, -1)]
            : Enumerable.Range(a.Starts[i], a.Starts[i + 1] - a.Starts[i]).Where(at => a.Indices[at] >= i).Select(at => (i, at)))];
        CsvWriter.Write(path, a.Values is null ? ["source", "target"] : ["source", "target", "weight"], rows.Length, (csv, row) =>
        {
            (int source, int at) = rows[row];
            csv.Text(ids[source]).Text(ids[at < 0 ? source : a.Indices[at]]);
            if (a.Values is not null)
            {
                csv.Number(at < 0 ? 1 : a.Values[at]);
            }
        });
    }

    private static Network Parse(byte[] bytes, string path, List<string> notices)
    {
        if (Workbook.Recognises(bytes))
        {
            return EdgeTableReader.Read(Table.Of(bytes, path, notices), notices);
        }

        ArraySegment<byte> text = InputFile.ToUtf8(bytes, path, notices);
        return MatrixMarketReader.Recognises(text) ? MatrixMarketReader.Read(text, path, notices)
            : GmlReader.Recognises(text) ? new GmlReader(text, path).Read(notices)
            : EdgeTableReader.Read(Table.OfText(text, path, notices), notices);
    }
}
