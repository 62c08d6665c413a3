using System.Globalization;
using Ssvh.Core.Files;
using Ssvh.Core.Networks;
using Ssvh.Core.Numerics;
using Ssvh.Core.Sampling;

namespace Ssvh.Benchmarks;

/// <summary>Ssvh and its peers, side by side in one run.</summary>
internal sealed class Comparison(Measure measure, string peers)
{
    public const string Table1 = """
        seed: 2025
        replicates: 10000
        scenario: {kind: simplex}
        sweep: {sigma: [0.2, 0.4, 0.6, 0.8, 1.0]}
        methods: [ssvh, {method: ssvh, label: raw, sign: raw}, ideal, sp]
        """;

    private const int MeanDegree = 20;

    public static void Run(string peers, string[] only)
    {
        using var measure = new Measure();
        var comparison = new Comparison(measure, peers);
        var parts = new Dictionary<string, Action>
        {
            ["study"] = comparison.Study,
            ["simdesign"] = comparison.SimDesign,
            ["network"] = comparison.Networks,
            ["topics"] = comparison.Topics,
            ["fit"] = comparison.OneFit,
        };
        Measure.Header("Work", "Peer", "Peer's", "Ssvh", "Ratio");
        foreach (string name in parts.Keys.Where(name => only.Length == 0 || only.Contains(name)))
        {
            parts[name]();
        }
    }

    private static void Report(string work, string peer, double theirs, double ours, string unit) =>
        Measure.Row(work, peer, $"{Rounded(theirs)} {unit}", $"{Rounded(ours)} {unit}", $"{theirs / ours:0.0}×");

    private static string Rounded(double value) => value.ToString(value < 100 ? "G3" : "F0", CultureInfo.InvariantCulture);

    private Cost Python(string script, params string[] arguments) =>
        measure.Run([Environment.GetEnvironmentVariable("PYTHON") ?? "python3", Path.Combine(peers, script), .. arguments]);

    private Cost Sweep(int jobs) => measure.Ssvh("sweep", "run", measure.Write("table1.yaml", Table1), "--jobs", $"{jobs}");

    private void Study()
    {
        // Numba keeps what this first run compiles.
        Python("fast.py", "study", "10");
        Cost[] costs = Measure.InTurn(7, () => Python("fast.py", "study", "10000"), () => Sweep(2), () => Sweep(1));
        Report("Table 1's sweep, 50,000 replicates", "Numba", costs[0].Seconds, costs[1].Seconds, "s");
        Report("The same, two workers against one", "Ssvh, one worker", costs[2].Seconds, costs[1].Seconds, "s");
    }

    private void SimDesign()
    {
        if (Environment.GetEnvironmentVariable("RSCRIPT") is not { Length: > 0 } rscript)
        {
            Measure.Row("SimDesign: skipped, since RSCRIPT does not name an Rscript that has it", "", "", "", "");
            return;
        }

        Cost theirs = measure.Run([rscript, Path.Combine(peers, "simdesign.R"), "10000"]);
        Report("Table 1's sweep, 50,000 replicates", "R's SimDesign", theirs.Seconds, Measure.InTurn(3, () => Sweep(2))[0].Seconds, "s");
    }

    private void Networks()
    {
        foreach (int edges in new[] { 100_000, 990_000, 10_000_000 })
        {
            int[] classes = WriteNetwork(2 * edges / MeanDegree);
            Cost[] costs = Measure.InTurn(
                edges < 5_000_000 ? 5 : 3,
                () => Python("baseline.py", "network", "edges.csv", "labels.csv", "theirs.csv"),
                () => measure.Ssvh("network", "network", "edges.csv", "--labels", "labels.csv"));
            Report($"Network, {edges:N0} edges", "SciPy", costs[0].Seconds, costs[1].Seconds, "s");
            Measure.Row("  peak memory", "", $"{costs[0].Megabytes:0} MB", $"{costs[1].Megabytes:0} MB", "");
            Measure.Row("  accuracy", "", $"{Accuracy("theirs.csv", classes):0.000}", $"{Accuracy("network/memberships.csv", classes):0.000}", "");
        }
    }

    /// <summary>Five communities of pure nodes, 1% of them labelled. Returns each node's class.</summary>
    private int[] WriteNetwork(int nodes)
    {
        var random = new RandomSource(1);
        Dcmm model = new DcmmDesign(nodes, 5) { MeanDegree = MeanDegree, PureShare = 1 }.Draw(random);
        Network network = model.Draw(random);
        int[] classes = model.Pi.RowArgMax();

        // A label on an isolated node would make the peer divide zero by zero.
        IEnumerable<int> labelled = random.Choose(nodes / 50, nodes).Where(node => network.Degrees[node] > 0).Take(nodes / 100);
        NetworkFile.Write(measure.Path("edges.csv"), network);
        measure.Write("labels.csv", "id,label\n" + string.Concat(labelled.Select(node => $"{node + 1},c{classes[node]}\n")));
        return classes;
    }

    // The peer adds a node 0, which the network lacks.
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
            Measure.Row("Topics: skipped, since SSVH_DATA is not set", "", "", "", "");
            return;
        }

        foreach (string name in new[] { "bbc", "corpora/stack" })
        {
            string corpus = Path.GetFullPath(Path.Combine(data, name, "corpus.txt"));
            string seeds = Path.GetFullPath(Path.Combine(data, name, "seeds.yaml"));
            Cost[] costs = Measure.InTurn(
                5, () => Python("fast.py", "topics", corpus, seeds, "theirs.csv"), () => measure.Ssvh("topics", "topics", corpus, "--seeds", seeds));
            Report($"Topics of `{Path.GetFileName(name)}`", "scikit-learn", costs[0].Seconds, costs[1].Seconds, "s");
        }
    }

    private void OneFit()
    {
        foreach (string line in Python("baseline.py", "fit").Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1))
        {
            double[] theirs = [.. line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            var fits = new Fits { K = (int)theirs[0] };
            fits.Draw();
            Report($"One call of Algorithm 1, K = {fits.K}", "NumPy", theirs[2], Measure.Microseconds(() => fits.Ssvh()), "µs");
        }
    }
}
