using System.Globalization;
using Ssvh.Core.Files;
using Ssvh.Core.Networks;
using Ssvh.Core.Numerics;
using Ssvh.Core.Sampling;

namespace Ssvh.Benchmarks;

/// <summary>Ssvh and a NumPy baseline, side by side in one run.</summary>
internal sealed class Comparison(Measure measure, string baseline)
{
    public const string Table1 = """
        seed: 2025
        replicates: 10000
        scenario: {kind: simplex}
        sweep: {sigma: [0.2, 0.4, 0.6, 0.8, 1.0]}
        methods: [ssvh, {method: ssvh, label: raw, sign: raw}, ideal, sp]
        """;

    public static void Run(string baseline, string[] only)
    {
        using var measure = new Measure();
        var comparison = new Comparison(measure, baseline);
        (string Name, Action Work)[] parts =
            [("fit", comparison.OneFit), ("study", comparison.Study), ("network", comparison.Networks), ("topics", comparison.Topics), ("start", comparison.Start)];
        Measure.Header("Work", "Baseline", "Ssvh", "Ratio");
        foreach ((_, Action work) in parts.Where(part => only.Length == 0 || only.Contains(part.Name)))
        {
            work();
        }
    }

    private static void Report(string work, double theirs, double ours, string unit) =>
        Measure.Row(work, $"{theirs:G4} {unit}", $"{ours:G3} {unit}", $"{theirs / ours:0.0}×");

    private Cost Baseline(params string[] arguments) => measure.Run([Environment.GetEnvironmentVariable("PYTHON") ?? "python3", baseline, .. arguments]);

    private void OneFit()
    {
        foreach (string line in Baseline("fit").Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1))
        {
            double[] theirs = [.. line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            var fits = new Fits { K = (int)theirs[0] };
            fits.Draw();
            Report($"Algorithm 1, K = {fits.K}", theirs[2], Measure.Microseconds(() => fits.Ssvh()), "µs");
            Report($"SP, K = {fits.K}", theirs[3], Measure.Microseconds(() => fits.Sp()), "µs");
        }
    }

    private void Study()
    {
        string study = measure.Write("table1.yaml", Table1);
        double Ours(int jobs) => Measure.Median(5, () => measure.Ssvh("sweep", "run", study, "--jobs", $"{jobs}")).Seconds;
        double two = Ours(2);
        Report("Table 1's sweep, 50,000 replicates, two cores", Baseline("study", "10000").Seconds, two, "s");
        Report("The same sweep, one worker against two", Ours(1), two, "s");

        // Two halves that share nothing show how much of a second core this machine really gives.
        string Half(int part) => $"ssvh run {study} --jobs 1 --set replicates=5000 --out half{part}";
        double Halves(string joint) => Measure.Median(3, () => measure.Run(["sh", "-c", $"rm -rf half1 half2; {Half(1)} {joint} {Half(2)}; wait"])).Seconds;
        Report("  two separate processes, in turn against at once", Halves(";"), Halves("&"), "s");
    }

    private void Networks()
    {
        foreach ((string name, double pure) in new[] { ("pure", 1), ("70% mixed", 0.3) })
        {
            var random = new RandomSource(1);
            Dcmm model = new DcmmDesign(1_000_000, 5) { MeanDegree = 20, PureShare = pure, Concentration = 0.3 }.Draw(random);
            Network network = model.Draw(random);

            // A label on an isolated node would make the baseline divide zero by zero.
            int[] classes = model.Pi.RowArgMax(), labelled = [.. random.Choose(11_000, classes.Length).Where(node => network.Degrees[node] > 0).Take(10_000)];
            NetworkFile.Write(measure.Path("edges.csv"), network);
            measure.Write("labels.csv", "id,label\n" + string.Concat(labelled.Select(node => $"{node + 1},c{classes[node]}\n")));
            Cost theirs = Baseline("network", "edges.csv", "labels.csv", "theirs.csv");
            Cost ours = Measure.Median(3, () => measure.Ssvh("network", "network", "edges.csv", "--labels", "labels.csv"));
            Report($"1,000,000 nodes ({name}), 10,000,000 edges", theirs.Seconds, ours.Seconds, "s");
            Report("  peak memory", theirs.Megabytes, ours.Megabytes, "MB");
            Measure.Row("  accuracy", $"{Accuracy("theirs.csv", classes):0.000}", $"{Accuracy("network/memberships.csv", classes):0.000}", "");
        }
    }

    // The baseline adds a node 0, which the network lacks.
    private double Accuracy(string file, int[] classes)
    {
        (string[] ids, _, Dense shares) = NamedRows.Read(measure.Path(file));
        return ids.Zip(shares.RowArgMax()).Where(node => node.First != "0")
            .Average(node => classes[int.Parse(node.First, CultureInfo.InvariantCulture) - 1] == node.Second ? 1.0 : 0);
    }

    private void Topics()
    {
        if (Environment.GetEnvironmentVariable("SSVH_DATA") is not { Length: > 0 } data)
        {
            Measure.Row("bbc: skipped, since SSVH_DATA is not set", "", "", "");
            return;
        }

        (string corpus, string seeds) = (Path.GetFullPath("bbc/corpus.txt", Path.GetFullPath(data)), Path.GetFullPath("bbc/seeds.yaml", Path.GetFullPath(data)));
        Cost ours = Measure.Median(5, () => measure.Ssvh("topics", "topics", corpus, "--seeds", seeds));
        Report("bbc, text to topics", Baseline("topics", corpus, seeds, "theirs.csv").Seconds, ours.Seconds, "s");
    }

    private void Start()
    {
        Cost auto = measure.Ssvh("auto", "run", measure.Write("table1.yaml", Table1), "--set", "replicates=100", "--set", "methods=[auto]");
        Measure.Row("Table 1 with auto, 100 replicates", "", $"{auto.Seconds:G2} s", "");
        Measure.Row("ssvh --help", "", $"{1000 * Measure.Median(9, () => measure.Run(["ssvh", "--help"])).Seconds:0} ms", "");
    }
}
