namespace Ssvh.Benchmarks;

/// <summary>Whole processes, from files to files, at a size and at ten times it.</summary>
internal static class Scaling
{
    private static readonly string[] Vertices = ["vertices", "data/points.csv", "--labels", "data/labels.csv"];

    private static readonly Case[] Cases =
    [
        new("points", "Points, K = 10, `auto`", 100_000, n => $"{{n: {n}, k: 10, labelled: 200}}", Vertices),
        new("labels", "Labelled points, K = 5, `ssvh`", 10_000, n => $"{{n: {n}, k: 5, labelled: {n}}}", [.. Vertices, "--method", "ssvh"]),
        new(
            "edges",
            "Edges, K = 5, mean degree 20",
            1_000_000,
            edges => $"{{kind: dcmm, n: {edges / 10}, k: 5, degree: 20, concentration: 0.3, label_ratio: 0.01}}",
            ["network", "data/edges.csv", "--labels", "data/labels.csv"]),
        new(
            "documents",
            "Documents of 100 words, 30,000 words, K = 20",
            20_000,
            n => $"{{kind: plsi, documents: {n}, words: 30000, k: 20, keywords: 5}}",
            ["topics", "data/counts.txt", "--vocab", "data/vocab.txt", "--seeds", "data/seeds.csv"]),
    ];

    public static void Run(string[] only)
    {
        using var measure = new Measure();
        Measure.Header("Work", "Size", "Time", "Memory", "Ten times the size: time", "Memory");
        foreach (Case work in Cases.Where(work => only.Length == 0 || only.Contains(work.Name)))
        {
            Report(work.Title, work.Size, size =>
            {
                measure.Ssvh("data", "simulate", measure.Write("data.yaml", $"scenario: {work.Scenario(size)}\nmethods: [auto]"));
                return measure.Ssvh("fit", work.Command);
            });
        }

        if (only.Length == 0 || only.Contains("replicates"))
        {
            Report("Replicates of Table 1's sweep", 100_000, count =>
                measure.Ssvh("sweep", "run", measure.Write("table1.yaml", Comparison.Table1), "--set", $"replicates={count / 5}"));
        }
    }

    private static void Report(string title, int size, Func<int, Cost> run)
    {
        (Cost small, Cost large) = (run(size), run(10 * size));
        Measure.Row(
            title, $"{size:N0}", $"{small.Seconds:0.0} s", $"{small.Megabytes:0} MB", $"{large.Seconds:0.0} s ({large.Seconds / small.Seconds:0.0}×)", $"{large.Megabytes:0} MB");
    }

    private sealed record Case(string Name, string Title, int Size, Func<int, string> Scenario, string[] Command);
}
