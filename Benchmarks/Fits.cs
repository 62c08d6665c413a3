using BenchmarkDotNet.Attributes;
using Ssvh.Core.Sampling;
using Ssvh.Core.VertexHunting;

namespace Ssvh.Benchmarks;

/// <summary>One draw and one fit at the paper's sizes.</summary>
[MemoryDiagnoser]
[InProcess]
[WarmupCount(3)]
[IterationCount(10)]
public class Fits
{
    private readonly RandomSource random = new(1);
    private SimplexModel model = new();
    private PointCloud cloud = null!, labelled = null!;

    [Params(3, 12, 30)]
    public int K { get; set; }

    [GlobalSetup]
    public void Draw()
    {
        model = new() { K = K, Labelled = Math.Max(30, 4 * K) };
        cloud = model.Draw(random).Cloud;
        labelled = new(cloud.XS.ToMatrix(), cloud.Labels);
    }

    /// <summary>From raw matrices, so the checks and Π's decomposition are timed too.</summary>
    [Benchmark]
    public VertexFit Ssvh() => new Algorithm1().Fit(new PointCloud(labelled.Points, labelled.Labels));

    [Benchmark]
    public VertexFit Sp() => new SuccessiveProjection().Fit(cloud);

    [Benchmark]
    public VertexFit Refined() => new RefinedEstimator().Fit(cloud);

    [Benchmark]
    public VertexFit Auto() => new AutoEstimator().Fit(cloud);

    [Benchmark]
    public SimplexSample Sample() => model.Draw(random);
}
