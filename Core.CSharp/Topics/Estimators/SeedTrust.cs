namespace Ssvh.Core.Topics;

/// <summary>
/// How far each seed is believed, from 0 to 1. A seed is judged against its fellows, the other seeds of its topic.
/// One with loadings on several topics makes no such claim, and is taken as given.
/// </summary>
internal sealed class SeedTrust
{
    // A seed keeps its full weight while it raises its topic's share of documents two thirds as far as its best fellow does.
    private const double Allowance = 1.5;

    // Each seed's record starts with this many documents, so that a rare one neither sets the standard nor fails it by chance.
    private const double PriorDocuments = 2;

    private const int FewestDocumentsToWarn = 5;
    private const double MuchMoreFrequent = 4;

    private readonly TopicProblem problem;
    private readonly double[]?[] companies;
    private readonly double[] shares;

    private SeedTrust(TopicProblem problem, double[] trust, double[]?[] companies, double[] shares)
    {
        this.problem = problem;
        this.shares = shares;
        this.companies = companies;
        Trust = trust;
        Firmness = Vectors.Build(trust.Length, seed => problem.Firmness[seed] * trust[seed]);
        Loadings = problem.Pi.ScaleRows(Firmness);
    }

    public double[] Trust { get; }

    /// <summary>The problem's own firmness, times the trust.</summary>
    public double[] Firmness { get; }

    /// <summary>The problem's loadings, times that firmness.</summary>
    public Dense Loadings { get; }

    /// <summary>Before anything is known of their company: no seed has more votes in all than its topic's median seed.</summary>
    public static SeedTrust FromFrequencies(TopicProblem problem)
    {
        double[] trust = Vectors.Filled(problem.Seeds.Length, 1);
        foreach (int[] fellows in Fellows(problem).Where(fellows => fellows.Length > 0))
        {
            double median = Vectors.Build(fellows.Length, i => Documents(problem, fellows[i])).Quantile(0.5);
            foreach (int seed in fellows)
            {
                trust[seed] = Math.Min(1, median / Documents(problem, seed));
            }
        }

        return new(problem, trust, new double[trust.Length][], []);
    }

    /// <summary>From each seed's company: how many of its documents fall in each class without its help, beside the classes' shares of all documents.</summary>
    public static SeedTrust FromCompany(TopicProblem problem, double[] shares, Func<int, double[]> companyOf)
    {
        double[] trust = Vectors.Filled(problem.Seeds.Length, 1);
        var companies = new double[trust.Length][];
        int[][] fellows = Fellows(problem);
        for (int topic = 0; topic < fellows.Length; topic++)
        {
            // How many more of a seed's documents are in its topic than chance would put there.
            double Excess(int seed) => companies[seed][topic] - (shares[topic] * Documents(problem, seed));
            double best = 0;
            foreach (int seed in fellows[topic])
            {
                companies[seed] = companyOf(seed);
                best = Math.Max(best, Excess(seed) / (Documents(problem, seed) + PriorDocuments));
            }

            foreach (int seed in best > 0 ? fellows[topic] : [])
            {
                double own = (Excess(seed) + (PriorDocuments * best)) / (Documents(problem, seed) + PriorDocuments);
                trust[seed] = Math.Clamp(Allowance * own / best, 0, 1);
            }
        }

        return new(problem, trust, companies, shares);
    }

    /// <summary>Names the seeds that keep other company, or are much more frequent than their fellows and less telling.</summary>
    public List<string> Warnings()
    {
        const int MostListed = 10;
        List<string> warnings = [];
        int[][] fellows = Fellows(problem);
        int[] commonFirst = problem.Corpus.WordCounts.At(problem.Seeds).Descending();
        foreach (int seed in commonFirst)
        {
            int topic = Blas.ArgMax(problem.Pi.Row(seed));
            if (companies[seed] is { } company && Documents(problem, seed) >= FewestDocumentsToWarn && Fault(seed, topic, fellows[topic], company) is { } fault)
            {
                string word = Wording.Quote(problem.Corpus.Vocabulary[problem.Seeds[seed]]);
                string weight = Trust[seed] < 1 ? $"; its weight was cut to {Wording.Number(Math.Round(Trust[seed], 2))}" : "";
                warnings.Add($"the seed {word} of topic {Wording.Quote(problem.TopicNames[topic])} {fault}{weight}");
            }
        }

        return warnings.Count > MostListed ? [.. warnings[..MostListed], $"{warnings.Count - MostListed} more seeds are in doubt; see the report"] : warnings;
    }

    private static int Documents(TopicProblem problem, int seed) => problem.Corpus.ByWord.RowIndices(problem.Seeds[seed]).Length;

    // For each seeded topic, the seeds that it has to itself.
    private static int[][] Fellows(TopicProblem problem) =>
        Array.ConvertAll(Vectors.Indices(problem.SeededTopics), topic => Vectors.Where(problem.Seeds.Length, seed => problem.Pi[seed, topic] > 1 - 1e-9));

    private string? Fault(int seed, int topic, int[] fellows, double[] company)
    {
        int documents = Documents(problem, seed), rival = Blas.ArgMax(company);
        string Percent(int which) => Wording.Number(Math.Round(100 * company[which] / documents)) + "%";
        if (rival != topic && (Trust[seed] < 0.5 || company[topic] < 0.25 * company[rival]))
        {
            return $"keeps other company: by their other words, {Percent(rival)} of its {documents} documents are about "
                + $"{Wording.Quote(problem.TopicNames[rival])} and {Percent(topic)} about its own topic";
        }

        // A frequent seed is often a topic's best, so frequency alone is no fault.
        bool telling = (company[topic] / documents) - shares[topic] > 0.25 * (1 - shares[topic]);
        if (telling || Trust[seed] == 1)
        {
            return null;
        }

        double[] others = [.. fellows.Where(other => other != seed).Select(other => (double)Documents(problem, other))];
        double ratio = documents / others.Quantile(0.5);
        return ratio < MuchMoreFrequent
            ? null
            : $"is {Wording.Number(Math.Round(ratio))} times as frequent as its fellows, and only {Percent(topic)} of its documents are about that topic";
    }
}
