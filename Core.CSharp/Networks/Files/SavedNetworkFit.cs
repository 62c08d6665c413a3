using System.Text.Json;
using Ssvh.Core.Files;
using Ssvh.Core.Fits;

namespace Ssvh.Core.Networks;

/// <summary>Places new nodes from their edges to a saved fit's.</summary>
internal sealed class SavedNetworkFit : SavedFit
{
    private readonly MembershipPredictor predictor;

    public SavedNetworkFit(JsonElement description, string folder)
        : base(description, folder)
    {
        JsonElement model = description.GetProperty("model");
        (string[] ids, _, Dense known) = NamedRows.Read(Path.Combine(folder, NetworkFitFiles.Memberships));
        predictor = new(ids, known.ToMatrix(), FitJson.Rows(model.GetProperty("map")).ToMatrix(), FitJson.Numbers(model.GetProperty("prior")));
    }

    public override IReadOnlyList<string> Outputs => ["memberships"];

    internal override PredictedTable Apply(string path, PredictOptions options, CancellationToken cancellation)
    {
        Network edges = Network.Read(path, options.Table);
        MembershipPrediction placed = predictor.Predict(edges);
        return new(placed.Ids, Dense.Of(placed.Memberships), [.. edges.Notices, .. placed.Warnings]);
    }
}
