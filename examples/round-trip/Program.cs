// Reads, fits, saves, loads and predicts, as `ssvh vertices` and `ssvh predict` do.
// Arguments: POINTS LABELS FOLDER. Networks and topics take the same calls; see round-trip.fsx.
using Ssvh.Core.Fits;
using Ssvh.Core.VertexHunting;
using Ssvh.Experiments;

PointData data = PointData.Read(args[0], labels: args[1]);
PointAnalysis analysis = PointAnalysis.Fit(data);
Console.WriteLine($"{analysis.Diagnostics.Labelled} labels, noise level {analysis.Diagnostics.NoiseLevel:G2}");
foreach (string warning in analysis.Warnings)
{
    Console.Error.WriteLine(warning);
}

// analysis.Save(folder) writes the same without report.html, and needs only Ssvh.Core.
FitReport.Save(analysis, args[2]);

Prediction prediction = SavedFit.Load(args[2]).Predict(args[0], new PredictOptions { Output = "compositions" });
Console.WriteLine($"Point {prediction.Ids[0]} is {prediction.Shares[0, 0]:P0} {prediction.Classes[0]}");
