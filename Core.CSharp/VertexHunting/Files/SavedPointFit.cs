using System.Text.Json;
using Ssvh.Core.Files;
using Ssvh.Core.Fits;

namespace Ssvh.Core.VertexHunting;

/// <summary>Projects new points on a saved simplex.</summary>
internal sealed class SavedPointFit : SavedFit
{
    private readonly string[] columns;
    private readonly VertexFit simplex;
    private readonly bool normalizeBySum;

    public SavedPointFit(JsonElement description, string folder)
        : base(description, folder)
    {
        JsonElement model = description.GetProperty("model");
        columns = FitJson.Texts(model.GetProperty("columns"));
        simplex = new VertexFit("saved", FitJson.Rows(model.GetProperty("vertices")));
        normalizeBySum = description.GetProperty("settings").GetProperty("normalize").GetString() == "sum";
    }

    public override IReadOnlyList<string> Outputs => ["weights"];

    internal override PredictedTable Apply(string path, PredictOptions options, CancellationToken cancellation)
    {
        PointTable points = PointTable.Read(path, options.Table);
        if (normalizeBySum)
        {
            points = points.NormalizeBySum();
        }

        if (points.Columns.Count != columns.Length)
        {
            throw new InputException($"has {points.Columns.Count} coordinates; the fit has {columns.Length}", path);
        }

        string[] header = [.. points.Columns];
        int[] order = Array.ConvertAll(columns, name => Table.Column(header, name));
        if (order.Min() >= 0 && order.Distinct().Count() == order.Length)
        {
            return new(points.Ids, Project(points.X.SelectColumns(order)), points.Notices);
        }

        return new(points.Ids, Project(points.X), [.. points.Notices, $"{path}: the columns' names differ from the fit's, so they were taken in order"]);
    }

    private Dense Project(Dense points) => Dense.Of(simplex.Project(points.ToMatrix()));
}
