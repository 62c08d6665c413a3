using System.Runtime.CompilerServices;

namespace Ssvh.Core.Topics;

/// <summary>Computes <see cref="TopicSummary"/>.</summary>
internal sealed class TopicSummariser
{
    private readonly TopicProblem problem;
    private readonly Corpus corpus;
    private readonly Dense a, gamma;
    private readonly double[] mass, shares;
    private readonly double[]?[] contexts;
    private readonly int nonEmpty;

    public TopicSummariser(TopicProblem problem, Dense a, DocumentScores documents)
    {
        (this.problem, corpus, this.a, gamma) = (problem, problem.Corpus, a, documents.Gamma);
        InputException.ThrowUnless(a.Rows == corpus.WordCounts.Length && a.Columns == problem.K && gamma.Rows == corpus.Lengths.Length, "the fit is not from this problem");
        (mass, shares) = (a.RowSums(), gamma.TransposeTimes(corpus.Lengths).Scaled(1 / corpus.TotalCount));
        nonEmpty = Vectors.Where(gamma.Rows, i => corpus.Lengths[i] > 0).Length;
        contexts = Array.ConvertAll(problem.Seeds, Context);
    }

    public TopicSummary Summarise(int topic, int words, int documents)
    {
        TopicWord Describe(int word) => new(corpus.Vocabulary[word], a[word, topic], a[word, topic] / mass[word]);
        int[] top = Largest(a.Column(topic).ToArray(), words);

        // Against the mean of the other topics, softened so that a word they lack does not score without bound.
        double[] divergence = Vectors.Build(a.Rows, word => a[word, topic] > 0
            ? a[word, topic] * Math.Log(a[word, topic] / (((mass[word] - a[word, topic]) / (a.Columns - 1)) + (0.01 * mass[word])))
            : 0);

        // A weight counts for less in a short document, which can be pure by chance.
        double[] sureness = Vectors.Build(gamma.Rows, i => corpus.Lengths[i] > 0 ? gamma[i, topic] / (1 + (1 / Math.Sqrt(corpus.Lengths[i]))) : 0);
        return new(
            problem.TopicNames[topic],
            shares[topic],
            Coherence(top),
            Array.ConvertAll(top, Describe),
            Array.ConvertAll(Largest(divergence, words), Describe),
            Array.ConvertAll(Largest(sureness, documents), i => new TypicalDocument(corpus.DocumentIds[i], gamma[i, topic], corpus.Openings?[i])),
            topic < problem.SeededTopics ? Seeds(topic) : []);
    }

    // The positions of the largest positive values, which it overwrites.
    private static int[] Largest(double[] values, int count)
    {
        List<int> chosen = [];
        while (chosen.Count < count && Blas.ArgMax(values) is var next && values[next] > 0)
        {
            chosen.Add(next);
            values[next] = 0;
        }

        return [.. chosen];
    }

    [MethodImpl(Blas.Hot)]
    private static int Common(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        int common = 0;
        for (int i = 0, j = 0; i < first.Length && j < second.Length;)
        {
            int order = first[i] - second[j];
            (common, i, j) = (common + (order == 0 ? 1 : 0), i + (order <= 0 ? 1 : 0), j + (order >= 0 ? 1 : 0));
        }

        return common;
    }

    private double Coherence(int[] words)
    {
        (double sum, int pairs) = (0, 0);
        for (int i = 0; i < words.Length; i++)
        {
            for (int j = 0; j < i; j++, pairs++)
            {
                ReadOnlySpan<int> first = corpus.ByWord.RowIndices(words[i]), second = corpus.ByWord.RowIndices(words[j]);
                double both = Common(first, second);
                sum += both == 0 ? -1 : both == nonEmpty ? 1 : Math.Log(both * nonEmpty / first.Length / second.Length) / Math.Log(nonEmpty / both);
            }
        }

        return sum / Math.Max(pairs, 1);
    }

    private List<SeedSummary> Seeds(int topic)
    {
        List<SeedSummary> seeds = [];
        foreach (int seed in Vectors.Where(problem.Seeds.Length, seed => problem.Pi[seed, topic] > 0))
        {
            (int word, double[]? context) = (problem.Seeds[seed], contexts[seed]);
            string? best = context is null ? null : problem.TopicNames[Blas.ArgMax(Vectors.Build(problem.K, k => context[k] / shares[k]))];
            seeds.Add(new(corpus.Vocabulary[word], corpus.WordCounts[word], problem.Pi[seed, topic], context?[topic], best));
        }

        seeds.AddRange(problem.AbsentSeeds.Where(seed => seed.Topic == problem.TopicNames[topic])
            .Select(seed => new SeedSummary(seed.Pattern, 0, Math.Min(seed.Weight, 1), null, null)));
        return seeds;
    }

    // A seed's own row of A is held to its loading, so only the company it keeps can show whether it fits.
    [MethodImpl(Blas.Hot)]
    private double[]? Context(int word)
    {
        (SparseMatrix y, var sum, var own) = (corpus.ByWord, new double[a.Columns], new double[a.Columns]);
        for (int at = y.Starts[word]; at < y.Starts[word + 1]; at++)
        {
            (int document, double count) = (y.Indices[at], y.ValueAt(at));
            double length = corpus.Lengths[document], probability = 1e-300;
            for (int topic = 0; topic < own.Length; topic++)
            {
                probability += own[topic] = a[word, topic] * gamma[document, topic];
            }

            for (int topic = 0; length > count && topic < own.Length; topic++)
            {
                sum[topic] += count * Math.Max(0, (length * gamma[document, topic]) - (count * own[topic] / probability)) / (length - count);
            }
        }

        return Blas.Sum(sum) > 0 ? sum.Scaled(1 / Blas.Sum(sum)) : null;
    }
}
