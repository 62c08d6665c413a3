using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ssvh.Core.Topics;

/// <summary>Each document's log odds of each class, built up from the terms of <see cref="ClassEvidence"/>.</summary>
internal sealed class ClassScores
{
    // A word's classes are drawn toward the corpus's by this many documents.
    private const float WordPrior = 3;

    private readonly Corpus corpus;
    private readonly float[] weights;
    private readonly int k;

    // Each word's root counts in each class, their sums, and one over each class's share of them all.
    private readonly ClassTable tallies;
    private readonly float[] totals;
    private readonly ClassTable inverseShares;

    public ClassScores(Corpus corpus, int k)
    {
        this.corpus = corpus;
        this.k = k;
        Table = new(corpus.Lengths.Length, k);
        tallies = new(corpus.WordCounts.Length, k);
        totals = new float[tallies.Rows];
        inverseShares = new(1, k);
        weights = new float[Table.Rows];
        SumRoots();
    }

    public ClassTable Table { get; }

    /// <summary>Starts again from what the words say under given topics.</summary>
    /// <param name="topics">A, with columns that sum to 1.</param>
    /// <param name="frequencies">The probability of each of its words in the corpus as a whole.</param>
    /// <param name="rowOf">The row of A for each word of this corpus, or −1.</param>
    [MethodImpl(Blas.Hot)]
    public void SetFromTopics(Dense topics, double[] frequencies, int[] rowOf)
    {
        var logLifts = new ClassTable(rowOf.Length, k);
        for (int word = 0; word < rowOf.Length; word++)
        {
            int row = rowOf[word];
            if (row < 0 || frequencies[row] == 0)
            {
                continue;
            }

            Span<float> lifts = logLifts[word];
            for (int topic = 0; topic < k; topic++)
            {
                lifts[topic] = (float)Math.Min(topics[row, topic] / frequencies[row], 1e30);
            }

            foreach (ref Vector<float> lift in logLifts.Padded(word))
            {
                lift = ClassTable.Log(new Vector<float>(ClassEvidence.Background) + (lift * (1 - ClassEvidence.Background)));
            }
        }

        Table.SetToRootProduct(corpus.ByDocument, logLifts);
        for (int document = 0; document < Table.Rows; document++)
        {
            foreach (ref Vector<float> score in Table.Padded(document))
            {
                score *= weights[document];
            }
        }
    }

    /// <summary>Starts again from what the words say in the other documents, given their classes, so that none can confirm itself.</summary>
    public void SetFromOtherDocuments(ClassTable classes)
    {
        tallies.SetToRootProduct(corpus.ByWord, classes);
        double[] sizes = tallies.ColumnSums();
        double total = Blas.Sum(sizes) + k;
        for (int topic = 0; topic < k; topic++)
        {
            inverseShares[0][topic] = (float)(total / (sizes[topic] + 1));
        }

        Workers.ForRanges(Table.Rows, SparseProduct.RowsPerPart(corpus.ByDocument), (from, to) => LeaveOut(classes, from, to));
    }

    /// <summary>Adds the log prior of classes with these shares of the documents.</summary>
    [MethodImpl(Blas.Hot)]
    public void AddPrior(double[] shares)
    {
        var offsets = new ClassTable(1, k);
        for (int topic = 0; topic < k; topic++)
        {
            offsets[0][topic] = ClassEvidence.Offset(shares[topic]);
        }

        Span<Vector<float>> offset = offsets.Padded(0);
        for (int document = 0; document < Table.Rows; document++)
        {
            Span<Vector<float>> scores = Table.Padded(document);
            for (int v = 0; v < scores.Length; v++)
            {
                scores[v] += offset[v];
            }
        }
    }

    /// <summary>Adds a seed's bonus, in proportion to its loadings on the first topics, to the documents that hold it.</summary>
    [MethodImpl(Blas.Hot)]
    public void AddSeed(int word, double[] loadings)
    {
        SparseMatrix byWord = corpus.ByWord;
        for (int topic = 0; topic < loadings.Length; topic++)
        {
            float bonus = (float)(ClassEvidence.SeedBonus * loadings[topic]);
            for (int at = byWord.Starts[word]; bonus != 0 && at < byWord.Starts[word + 1]; at++)
            {
                Table[byWord.Indices[at]][topic] += bonus * MathF.Sqrt((float)byWord.ValueAt(at));
            }
        }
    }

    /// <summary>
    /// How many of the documents that hold a seed fall in each class once the seed is struck from them.
    /// The scores must come from <see cref="SetFromOtherDocuments"/>, and include this seed's bonus.
    /// </summary>
    [MethodImpl(Blas.Hot)]
    public double[] Company(int word, double[] loadings)
    {
        const int LogLift = 0, Bonus = 1, Rest = 2;
        var rows = new ClassTable(3, k);
        for (int topic = 0; topic < k; topic++)
        {
            float lift = ((tallies[word][topic] * inverseShares[0][topic]) + WordPrior) / (totals[word] + WordPrior);
            rows[LogLift][topic] = MathF.Log(ClassEvidence.Background + ((1 - ClassEvidence.Background) * lift));
            rows[Bonus][topic] = topic < loadings.Length ? (float)(ClassEvidence.SeedBonus * loadings[topic]) : 0;
        }

        SparseMatrix byWord = corpus.ByWord;
        var company = new ClassTable(1, k);
        Span<Vector<float>> logLift = rows.Padded(LogLift), bonus = rows.Padded(Bonus), rest = rows.Padded(Rest), sum = company.Padded(0);
        for (int at = byWord.Starts[word]; at < byWord.Starts[word + 1]; at++)
        {
            int document = byWord.Indices[at];
            float root = MathF.Sqrt((float)byWord.ValueAt(at));
            Span<Vector<float>> scores = Table.Padded(document);
            for (int v = 0; v < rest.Length; v++)
            {
                rest[v] = scores[v] - (((logLift[v] * weights[document]) + bonus[v]) * root);
            }

            rows.Softmax(Rest);
            for (int v = 0; v < rest.Length; v++)
            {
                sum[v] += rest[v];
            }
        }

        return company.ColumnSums();
    }

    /// <summary>Writes the classes' probabilities, and returns their means. An empty document has no say, and gets zeros.</summary>
    public double[] ToClasses(ClassTable classes)
    {
        Workers.ForRanges(Table.Rows, 4096, (from, to) =>
        {
            for (int document = from; document < to; document++)
            {
                if (corpus.Lengths[document] > 0)
                {
                    Table[document].CopyTo(classes[document]);
                    classes.Softmax(document);
                }
            }
        });
        double[] sizes = classes.ColumnSums();
        return sizes.Scaled(1 / Blas.Sum(sizes));
    }

    [MethodImpl(Blas.Hot)]
    private void SumRoots()
    {
        SparseMatrix counts = corpus.ByDocument;
        for (int document = 0; document < weights.Length; document++)
        {
            float size = 0;
            for (int at = counts.Starts[document]; at < counts.Starts[document + 1]; at++)
            {
                float root = MathF.Sqrt((float)counts.ValueAt(at));
                size += root;
                totals[counts.Indices[at]] += root;
            }

            weights[document] = ClassEvidence.Weight(size);
        }
    }

    [MethodImpl(Blas.Hot)]
    private void LeaveOut(ClassTable classes, int from, int to)
    {
        SparseMatrix counts = corpus.ByDocument;
        Span<Vector<float>> inverse = inverseShares.Padded(0);
        for (int document = from; document < to; document++)
        {
            Span<Vector<float>> scores = Table.Padded(document), own = classes.Padded(document);
            scores.Clear();
            for (int at = counts.Starts[document], end = counts.Starts[document + 1]; at < end; at++)
            {
                int word = counts.Indices[at];
                float root = MathF.Sqrt((float)counts.ValueAt(at)), weight = root * weights[document];
                float slope = (1 - ClassEvidence.Background) / (float.MaxNative(totals[word] - root, 0) + WordPrior);
                var floor = new Vector<float>(ClassEvidence.Background + (WordPrior * slope));
                Span<Vector<float>> tally = tallies.Padded(word);
                for (int v = 0; v < scores.Length; v++)
                {
                    Vector<float> others = Vector.MaxNative(tally[v] - (own[v] * root), Vector<float>.Zero);
                    scores[v] += ClassTable.Log(floor + (others * inverse[v] * slope)) * weight;
                }
            }
        }
    }
}
