using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Ssvh.Core.Topics;

/// <summary>
/// EM for pLSI with the seeds' loadings held. Each occurrence of word j in document i is shared among the topics in
/// proportion to P(k | j) P(k | i) / P(k). Both conditionals leave that occurrence out, as in collapsed variational
/// inference (Asuncion et al. 2009), so that rare words and short documents cannot confirm themselves. The share to leave out
/// is recomputed, not stored, which keeps the memory at O((n + p)K).
/// </summary>
internal sealed class TopicRefinement
{
    // A word's topics are drawn toward the corpus's by this many occurrences.
    private const double WordPrior = 3;

    // A seed's row is scaled up so far that neither the prior nor leaving one out can move it.
    private const double Held = 1e12;

    // The share of all words that may still change topic in a sweep at convergence, if pLSI holds.
    private const double Tolerance = 5e-4;

    // Under pLSI the root of the overdispersion stays below this.
    private const double Chance = 1.1;

    // A document starts with this much of its weight outside its class, which would otherwise be slow to give way.
    private const double OpenShare = 0.1;

    private const int CountsPerPart = 1 << 15, MostParts = 2, Lookahead = 8, DoublesPerLine = 8;

    private readonly TopicProblem problem;
    private readonly Corpus corpus;
    private readonly ClassMixture mixture;
    private readonly double tolerance;

    // Tables have a column for each word or document, padded with zeros to whole vectors.
    private readonly int k, width;
    private readonly Dense words, documents, documentPriors, counts;
    private readonly Dense[] parts;
    private readonly double[] shares, inverseShares, wordPrior;

    /// <summary>Starts from the documents' classes, and p×K topics that give every word of the corpus some weight.</summary>
    public TopicRefinement(TopicProblem problem, Dense start, ClassMixture mixture, double overdispersion)
    {
        this.problem = problem;
        this.mixture = mixture;
        corpus = problem.Corpus;
        k = problem.K;
        Pull = Math.Max(0, Math.Sqrt(overdispersion) - Chance);

        // There is no use in fitting a model more closely than it fits the corpus.
        tolerance = Tolerance * Math.Max(1, overdispersion);
        width = (k + Blas.Lanes - 1) / Blas.Lanes * Blas.Lanes;
        words = new(width, start.Rows);
        counts = new(width, start.Rows);
        documents = new(width, corpus.Lengths.Length);
        documentPriors = new(width, corpus.Lengths.Length);
        parts = Array.ConvertAll(new int[Math.Clamp(corpus.ByDocument.Count / CountsPerPart, 1, MostParts)], _ => new Dense(width, start.Rows));
        shares = new double[width];
        inverseShares = new double[width];
        wordPrior = new double[width];
        SetShares(Vectors.Filled(k, corpus.TotalCount / k));
        StartWords(start);
        StartDocuments();
    }

    /// <summary>The weight of a document's class in its prior, as a multiple of its length.</summary>
    public double Pull { get; }

    public int Sweeps { get; private set; }

    public bool Converged { get; private set; }

    public void Run(int mostSweeps, CancellationToken cancellation)
    {
        long n = documents.Columns;
        for (double lastMove = 0; !Converged && Sweeps < mostSweeps; Sweeps++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The split depends on the corpus alone, so the result does not depend on the cores.
            Workers.For(parts.Length, part => Share((int)(n * part / parts.Length), (int)(n * (part + 1) / parts.Length), parts[part]));

            // From a nearly symmetric start the first moves are small too, but growing.
            double move = UpdateWords();
            Converged = move < tolerance && move <= lastMove;
            lastMove = move;
        }
    }

    /// <summary>Â, p×K, up to the scale of each column: P(j | k) is in proportion to P(k | j) P(j).</summary>
    public Dense Topics() => words.Transpose().SliceColumns(0, k).ToShares().ScaleRows(corpus.WordCounts);

    /// <summary>The documents' shares of each topic, n×K.</summary>
    public Dense Weights() => documents.Transpose().SliceColumns(0, k).ToShares();

    private void StartWords(Dense start)
    {
        for (int word = 0; word < start.Rows; word++)
        {
            start.CopyRow(word, words.Column(word));
            Blas.Scale(words.Column(word), Held / Math.Max(Blas.Sum(words.Column(word)), 1e-200));
        }

        HoldSeeds();
    }

    [MethodImpl(Blas.Hot)]
    private void StartDocuments()
    {
        for (int document = 0; document < documents.Columns; document++)
        {
            Span<float> classes = mixture.Classes[document];
            Span<double> prior = documentPriors.Column(document), weights = documents.Column(document);
            double length = corpus.Lengths[document];
            for (int topic = 0; topic < k; topic++)
            {
                prior[topic] = (DocumentWeights.Prior / k) + (Pull * length * classes[topic]);
                weights[topic] = prior[topic] + (length * (((1 - OpenShare) * classes[topic]) + (OpenShare * mixture.Shares[topic])));
            }
        }
    }

    [MethodImpl(Blas.Hot)]
    private unsafe void Share(int from, int to, Dense tally)
    {
        int vectors = width / Blas.Lanes, last = corpus.ByDocument.Count - 1;
        Vector<double>* scratch = stackalloc Vector<double>[5 * vectors];
        Vector<double>* own = scratch, next = own + vectors, weighted = next + vectors, inverse = weighted + vectors, wordFloor = inverse + vectors;
        inverseShares.CopyTo(new Span<double>(inverse, width));
        wordPrior.CopyTo(new Span<double>(wordFloor, width));
        Array.Clear(tally.Values);
        SparseMatrix y = corpus.ByDocument;
        fixed (double* wordTable = words.Values, documentTable = documents.Values, priorTable = documentPriors.Values)
        fixed (double* tallyTable = tally.Values, values = y.Values)
        fixed (int* indices = y.Indices)
        {
            for (int i = from; i < to; i++)
            {
                Vector<double>* document = (Vector<double>*)documentTable + ((long)i * vectors);
                Vector<double>* documentFloor = (Vector<double>*)priorTable + ((long)i * vectors);
                for (int v = 0; v < vectors; v++)
                {
                    weighted[v] = document[v] * inverse[v];
                    next[v] = documentFloor[v];
                }

                for (int at = y.Starts[i], end = y.Starts[i + 1]; at < end; at++)
                {
                    Vector<double>* word = (Vector<double>*)wordTable + ((long)indices[at] * vectors);
                    Vector<double>* sink = (Vector<double>*)tallyTable + ((long)indices[at] * vectors);
                    long ahead = (long)indices[Math.Min(at + Lookahead, last)] * width;
                    for (int offset = 0; Sse.IsSupported && offset < width; offset += DoublesPerLine)
                    {
                        Sse.Prefetch0(wordTable + ahead + offset);
                        Sse.Prefetch0(tallyTable + ahead + offset);
                    }

                    Vector<double> sum = default, rest = default;
                    for (int v = 0; v < vectors; v++)
                    {
                        sum = Blas.Fma(word[v], weighted[v], sum);
                    }

                    double count = values[at];
                    var scale = new Vector<double>(double.MinNative(count, 1) / Vector.Sum(sum));
                    for (int v = 0; v < vectors; v++)
                    {
                        Vector<double> self = word[v] * weighted[v] * scale;
                        own[v] = Vector.MaxNative(word[v] - self, wordFloor[v]) * Vector.MaxNative(document[v] - self, documentFloor[v]) * inverse[v];
                        rest += own[v];
                    }

                    scale = new Vector<double>(count / Vector.Sum(rest));
                    for (int v = 0; v < vectors; v++)
                    {
                        next[v] = Blas.Fma(own[v], scale, next[v]);
                        sink[v] = Blas.Fma(own[v], scale, sink[v]);
                    }
                }

                for (int v = 0; v < vectors; v++)
                {
                    document[v] = next[v];
                }
            }
        }
    }

    // Returns the share of all words that changed topic.
    [MethodImpl(Blas.Hot)]
    private double UpdateWords()
    {
        double[] fresh = parts[0].Values, old = counts.Values;
        for (int part = 1; part < parts.Length; part++)
        {
            Blas.Add(1, parts[part].Values, fresh);
        }

        Vector<double> moved = default;
        for (int at = 0; at < fresh.Length; at += Blas.Lanes)
        {
            moved += Vector.Abs(new Vector<double>(fresh, at) - new Vector<double>(old, at));
        }

        fresh.CopyTo(old, 0);
        SetShares(counts.RowSums());
        for (int at = 0; at < fresh.Length;)
        {
            for (int topic = 0; topic < width; topic += Blas.Lanes, at += Blas.Lanes)
            {
                (new Vector<double>(fresh, at) + new Vector<double>(wordPrior, topic)).CopyTo(words.Values, at);
            }
        }

        HoldSeeds();
        return Vector.Sum(moved) / (2 * corpus.TotalCount);
    }

    private void SetShares(double[] sizes)
    {
        for (int topic = 0; topic < k; topic++)
        {
            // One more word for each topic keeps an empty one from dividing by zero.
            shares[topic] = (sizes[topic] + 1) / (corpus.TotalCount + k);
            inverseShares[topic] = 1 / shares[topic];
            wordPrior[topic] = WordPrior * shares[topic];
        }
    }

    // A loading is P(j | k) up to scale, so it gives P(k | j) once it is weighted by the topics' shares.
    private void HoldSeeds()
    {
        var given = new double[width];
        for (int seed = 0; seed < problem.Seeds.Length; seed++)
        {
            Span<double> word = words.Column(problem.Seeds[seed]);
            double firmness = mixture.Seeds.Firmness[seed];
            problem.Pi.CopyRow(seed, given);
            Blas.Multiply(given, shares, given);
            Blas.Scale(word, Held * (1 - firmness) / Blas.Sum(word));
            Blas.Add(Held * firmness / Blas.Sum(given), given, word);
        }
    }
}
