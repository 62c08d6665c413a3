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

    // The share of all words that may still change topic in a sweep, at convergence.
    private const double Tolerance = 5e-4;
    private const int CountsPerPart = 1 << 19, MostParts = 4, Lookahead = 8, DoublesPerLine = 8;

    private readonly TopicProblem problem;
    private readonly Corpus corpus;

    // Tables have a column for each word or document, padded with zeros to whole vectors.
    private readonly int k, width;
    private readonly Dense words, documents, counts;
    private readonly Dense[] parts;
    private readonly double[] shares, inverseShares, wordPrior, documentPrior;
    private double lastMove;

    /// <summary>Starts from p×K topics that give every word of the corpus some weight.</summary>
    public TopicRefinement(TopicProblem problem, Dense start, CancellationToken cancellation)
    {
        (this.problem, corpus, k) = (problem, problem.Corpus, problem.K);
        width = (k + Blas.Lanes - 1) / Blas.Lanes * Blas.Lanes;
        (words, counts, documents) = (new(width, start.Rows), new(width, start.Rows), new(width, corpus.Lengths.Length));
        parts = Array.ConvertAll(new int[Math.Clamp(corpus.ByDocument.Count / CountsPerPart, 1, MostParts)], _ => new Dense(width, start.Rows));
        (shares, inverseShares, wordPrior, documentPrior) = (Padded(1.0 / k), Padded(k), Padded(WordPrior / k), Padded(DocumentWeights.Prior / k));
        for (int word = 0; word < start.Rows; word++)
        {
            start.CopyRow(word, words.Column(word));
            Blas.Scale(words.Column(word), Held / Math.Max(Blas.Sum(words.Column(word)), 1e-200));
        }

        // The documents settle on the starting topics before those may move.
        HoldSeeds();
        Dense weights = DocumentWeights.Estimate(corpus.ByDocument, Vectors.Indices(start.Rows), start, DocumentWeights.Rough, cancellation).Weights;
        for (int document = 0; document < documents.Columns; document++)
        {
            weights.CopyRow(document, documents.Column(document));
            Blas.Scale(documents.Column(document), corpus.Lengths[document] + DocumentWeights.Prior);
        }

        Share(score: false);
        UpdateWords();
    }

    public int Sweeps { get; private set; }

    public bool Converged { get; private set; }

    /// <summary>Sweeps until convergence, or until there have been so many in all.</summary>
    public void Run(int mostSweeps, CancellationToken cancellation)
    {
        for (; !Converged && Sweeps < mostSweeps; Sweeps++)
        {
            cancellation.ThrowIfCancellationRequested();
            Share(score: false);

            // From a nearly symmetric start the first moves are small too, but growing.
            double before = lastMove;
            Converged = UpdateWords() < Tolerance && lastMove <= before;
        }
    }

    /// <summary>The mean log ratio of a left-out word's probability to its frequency in the corpus. It costs a sweep.</summary>
    public double Score()
    {
        double score = Share(score: true);
        UpdateWords();
        return score / corpus.TotalCount;
    }

    /// <summary>Â, p×K, up to the scale of each column: P(j | k) is in proportion to P(k | j) P(j).</summary>
    public Dense Topics()
    {
        Dense posterior = words.Transpose().SliceColumns(0, k);
        return posterior.ToShares().ScaleRows(corpus.WordCounts);
    }

    /// <summary>The documents' shares of each topic, n×K.</summary>
    public Dense Weights() => documents.Transpose().SliceColumns(0, k).ToShares();

    private double[] Padded(double value) => Vectors.Build(width, topic => topic < k ? value : 0);

    // The split depends on the corpus alone, so the result does not depend on the cores.
    private double Share(bool score)
    {
        var scores = new double[parts.Length];
        long n = documents.Columns;
        Workers.For(parts.Length, part => scores[part] = Share((int)(n * part / parts.Length), (int)(n * (part + 1) / parts.Length), parts[part], score));
        return Blas.Sum(scores);
    }

    [MethodImpl(Blas.Hot)]
    private unsafe double Share(int from, int to, Dense tally, bool score)
    {
        int vectors = width / Blas.Lanes, last = corpus.ByDocument.Count - 1;
        Vector<double>* scratch = stackalloc Vector<double>[6 * vectors];
        Vector<double>* own = scratch, next = own + vectors, weighted = next + vectors;
        Vector<double>* inverse = weighted + vectors, wordFloor = inverse + vectors, documentFloor = wordFloor + vectors;
        inverseShares.CopyTo(new Span<double>(inverse, width));
        wordPrior.CopyTo(new Span<double>(wordFloor, width));
        documentPrior.CopyTo(new Span<double>(documentFloor, width));
        Array.Clear(tally.Values);
        SparseMatrix y = corpus.ByDocument;
        double total = 0;
        fixed (double* wordTable = words.Values, documentTable = documents.Values, tallyTable = tally.Values, values = y.Values)
        fixed (int* indices = y.Indices)
        {
            for (int i = from; i < to; i++)
            {
                var document = (Vector<double>*)documentTable + ((long)i * vectors);
                for (int v = 0; v < vectors; v++)
                {
                    (weighted[v], next[v]) = (document[v] * inverse[v], documentFloor[v]);
                }

                for (int at = y.Starts[i], end = y.Starts[i + 1]; at < end; at++)
                {
                    Vector<double>* word = (Vector<double>*)wordTable + ((long)indices[at] * vectors), sink = (Vector<double>*)tallyTable + ((long)indices[at] * vectors);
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

                    double count = values[at], one = double.MinNative(count, 1);
                    var scale = new Vector<double>(one / Vector.Sum(sum));
                    for (int v = 0; v < vectors; v++)
                    {
                        Vector<double> self = word[v] * weighted[v] * scale;
                        rest += own[v] = Vector.MaxNative(word[v] - self, wordFloor[v]) * Vector.MaxNative(document[v] - self, documentFloor[v]) * inverse[v];
                    }

                    double lift = Vector.Sum(rest);
                    scale = new Vector<double>(count / lift);
                    for (int v = 0; v < vectors; v++)
                    {
                        (next[v], sink[v]) = (Blas.Fma(own[v], scale, next[v]), Blas.Fma(own[v], scale, sink[v]));
                    }

                    total += score ? count * Math.Log(lift / Remainders(word, weighted, document, wordFloor, documentFloor, one / Vector.Sum(sum))) : 0;
                }

                for (int v = 0; v < vectors; v++)
                {
                    document[v] = next[v];
                }
            }
        }

        return total;
    }

    // What turns the product of the two left-out counts into a product of probabilities.
    [MethodImpl(Blas.Hot)]
    private unsafe double Remainders(
        Vector<double>* word, Vector<double>* weighted, Vector<double>* document, Vector<double>* wordFloor, Vector<double>* documentFloor, double scale)
    {
        Vector<double> ofWord = default, ofDocument = default;
        for (int v = 0; v < width / Blas.Lanes; v++)
        {
            Vector<double> self = word[v] * weighted[v] * scale;
            ofWord += Vector.MaxNative(word[v] - self, wordFloor[v]);
            ofDocument += Vector.MaxNative(document[v] - self, documentFloor[v]);
        }

        return Vector.Sum(ofWord) * Vector.Sum(ofDocument);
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
        double[] sizes = counts.RowSums();
        for (int topic = 0; topic < k; topic++)
        {
            // One more word for each topic keeps an empty one from dividing by zero.
            shares[topic] = (sizes[topic] + 1) / (corpus.TotalCount + k);
            (inverseShares[topic], wordPrior[topic]) = (1 / shares[topic], WordPrior * shares[topic]);
        }

        for (int at = 0; at < fresh.Length;)
        {
            for (int topic = 0; topic < width; topic += Blas.Lanes, at += Blas.Lanes)
            {
                (new Vector<double>(fresh, at) + new Vector<double>(wordPrior, topic)).CopyTo(words.Values, at);
            }
        }

        HoldSeeds();
        return lastMove = Vector.Sum(moved) / (2 * corpus.TotalCount);
    }

    // A loading is P(j | k) up to scale, so it gives P(k | j) once it is weighted by the topics' shares.
    private void HoldSeeds()
    {
        var given = new double[width];
        for (int seed = 0; seed < problem.Seeds.Length; seed++)
        {
            Span<double> word = words.Column(problem.Seeds[seed]);
            problem.Pi.CopyRow(seed, given);
            Blas.Multiply(given, shares, given);
            Blas.Scale(word, Held * (1 - problem.Firmness[seed]) / Blas.Sum(word));
            Blas.Add(Held * problem.Firmness[seed] / Blas.Sum(given), given, word);
        }
    }
}
