// Fits one cloud, then runs a study with a method and a metric of its own.
using Ssvh.Core.Sampling;
using Ssvh.Core.VertexHunting;
using Ssvh.Experiments;

SimplexSample sample = new SimplexModel { Sigma = 0.1 }.Draw(new RandomSource(1));
VertexFit fit = new AutoEstimator().Fit(sample.Cloud);
Console.WriteLine($"{fit.Method}: {fit.Reason}\n{fit.Vertices.ToMatrixString()}");

Method constantB = Method.Create<PointCloud, VertexFit>("constant-b", "1", [], (cloud, _) =>
    new IdealEstimator([.. Enumerable.Repeat(1.0, cloud.K)]).Fit(cloud));
Metric worstEntry = Metric.Create<SimplexSample, VertexFit>("worst_entry", "1", lowerIsBetter: true, (truth, found) =>
    (found.Vertices - truth.Vertices).Enumerate().Max(Math.Abs));

Study study = Study.Parse(
    """
    replicates: 200
    scenario: {kind: simplex, sigma: 0.05, b_range: [0.2, 1.8]}
    methods: [ideal, ssvh-refined, constant-b]
    metrics: [vertex_mse, worst_entry]
    """,
    Catalogue.Default.With(constantB).With(worstEntry));
StudyResult result = Studies.Run(study, new RunOptions());
Console.WriteLine(result.Text);
return result.Rows.Any(row => row.Failed > 0) ? 1 : 0;
