using Ssvh.Core.VertexHunting;

namespace Ssvh.Core.Topics;

/// <summary>The truth of a pLSI model: document i is a multinomial draw of Nᵢ words from Aγᵢ.</summary>
public sealed class PlsiModel
{
    private const int MostLabelDraws = 1000;

    private readonly int[] lengths;
    private readonly string[] vocabulary;

    /// <summary>A model with the given parameters.</summary>
    /// <param name="topics">The names, the vocabulary and A.</param>
    /// <param name="weights">Γ′, n×K and non-negative; each row is scaled to sum to 1.</param>
    /// <param name="lengths">The n documents' numbers of words.</param>
    /// <exception cref="InputException">The shapes disagree, or a weight or a length is negative.</exception>
    public PlsiModel(TopicModel topics, Matrix weights, IReadOnlyList<int> lengths)
    {
        Dense given = Dense.Of(weights);
        InputException.ThrowUnless(
            given.Rows == lengths.Count && given.Columns == topics.A.Columns,
            $"received {given.Rows}×{given.Columns} weights; {lengths.Count} documents and {topics.A.Columns} topics need that many rows and columns");
        InputException.ThrowUnless(
            Array.TrueForAll(given.Values, weight => weight >= 0 && double.IsFinite(weight)) && Array.TrueForAll(given.RowSums(), sum => sum > 0),
            "received a document whose weights are negative, not finite or all zeros");
        InputException.ThrowUnless(
            lengths.All(length => length >= 0) && lengths.Sum(length => (long)length) <= Limits.MatrixCells,
            $"the documents' lengths must not be negative, and may sum to at most {Limits.MatrixCells}");
        Topics = topics;
        Gamma = given.ToShares();
        this.lengths = [.. lengths];
        vocabulary = [.. topics.Vocabulary];
    }

    /// <summary>The true topics.</summary>
    public TopicModel Topics { get; }

    /// <summary>Γ′, n×K; each row sums to 1.</summary>
    public Matrix Weights => Gamma.ToMatrix();

    /// <summary>The warnings of the fit that a calibrated model came from.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    internal Dense Gamma { get; }

    /// <summary>The model that a fit to a real corpus suggests, with the lengths of its documents.</summary>
    /// <param name="corpus">The real corpus.</param>
    /// <param name="k">The number of topics.</param>
    /// <param name="estimator">By default Topic-SCORE, as in the paper, with successive projection on 10K k-means centres.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static PlsiModel Calibrate(Corpus corpus, int k, ITopicEstimator? estimator = null, CancellationToken cancellation = default)
    {
        TopicFit fit = (estimator ?? Algorithm3.TopicScore(new SketchedVertexSearch { Exhaustive = false })).Fit(new TopicProblem(corpus, k), cancellation);
        DocumentScores documents = fit.Documents(cancellation);
        int[] lengths = [.. corpus.Lengths.Select(length => (int)Math.Round(length))];
        return new(fit.Model, documents.Weights, lengths) { Warnings = [.. fit.Warnings, .. documents.Warnings] };
    }

    /// <summary>Draws a corpus.</summary>
    public Corpus Sample(RandomSource random, CancellationToken cancellation = default)
    {
        AliasTable[] tables = [.. Enumerable.Range(0, Gamma.Columns).Select(topic => new AliasTable(Topics.A.Column(topic)))];
        var rows = new CountRows(lengths.Sum(length => Math.Min(length, vocabulary.Length)));
        for (int document = 0; document < lengths.Length; document++)
        {
            cancellation.ThrowIfCancellationRequested();
            var mixture = new AliasTable(Gamma.Row(document));
            for (int left = lengths[document]; left > 0; left--)
            {
                rows.Add(tables[mixture.Next(random)].Next(random));
            }

            rows.EndRow();
        }

        return new(rows.ToMatrix(vocabulary.Length), vocabulary, null);
    }

    /// <summary>
    /// Labels words with their true loadings. They are drawn uniformly from the words that occur in the corpus, and drawn
    /// again if their loadings have a rank below K.
    /// </summary>
    /// <exception cref="InputException">The corpus is not from this model, or no such words were found.</exception>
    public TopicProblem Label(Corpus corpus, int count, RandomSource random)
    {
        int[] candidates = Candidates(corpus);
        int k = Gamma.Columns;
        InputException.ThrowUnless(
            count >= k && count <= candidates.Length, $"received {count} labelled words; K = {k} and this corpus allow from {k} to {candidates.Length}");
        for (int draw = 0; draw < MostLabelDraws; draw++)
        {
            int[] words = Array.ConvertAll(random.Choose(count, candidates.Length), at => candidates[at]);
            Dense loadings = Topics.A.SelectRows(words).ToShares();
            if (new ThinQr(loadings).Rank == k)
            {
                return new(corpus, words, loadings.ToMatrix());
            }
        }

        throw new InputException($"{MostLabelDraws} draws of {count} words all had loadings of rank below K = {k}; label more words");
    }

    /// <summary>Keywords as a user might choose them: for each topic, the words that are most its own and common in it.</summary>
    public SeedWords Keywords(int perTopic)
    {
        InputException.ThrowUnless(perTopic > 0, $"received {perTopic} keywords for each topic; at least 1 is needed");
        Dense a = Topics.A, loadings = a.ToShares();
        int[] owner = a.RowArgMax();
        return new(Topics.TopicNames.SelectMany((name, topic) => Enumerable.Range(0, a.Rows)
            .Where(word => owner[word] == topic)
            .OrderByDescending(word => Math.Round(loadings[word, topic], 1))
            .ThenByDescending(word => a[word, topic])
            .Take(perTopic)
            .Select(word => new Seed(name, vocabulary[word]))));
    }

    /// <summary>The same model, with each document so many times longer.</summary>
    internal PlsiModel Lengthened(int factor) =>
        factor == 1 ? this : new(Topics, Weights, Array.ConvertAll(lengths, length => (int)Math.Min((long)length * factor, int.MaxValue))) { Warnings = Warnings };

    private int[] Candidates(Corpus corpus)
    {
        InputException.ThrowUnless(corpus.Vocabulary.SequenceEqual(vocabulary), "the corpus and the model have different vocabularies");
        double[] mass = Topics.A.RowSums();
        return Vectors.Where(mass.Length, word => corpus.WordCounts[word] > 0 && mass[word] > 0);
    }
}
