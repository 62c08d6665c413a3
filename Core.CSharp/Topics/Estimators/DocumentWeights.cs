using System.Runtime.CompilerServices;

namespace Ssvh.Core.Topics;

/// <summary>
/// Given A, each document's γ maximises Σⱼ yⱼ log (Aγ)ⱼ + (α/K) Σₖ log γₖ on the simplex. The light prior makes the
/// maximum unique, and keeps a document of one word from certainty. One instance a thread.
/// </summary>
internal sealed class DocumentWeights
{
    /// <summary>α: the prior is worth half a word.</summary>
    public const double Prior = 0.5;

    /// <summary>Tolerances on a step: for a result, and for a starting point.</summary>
    public const double Fine = 1e-6, Rough = 1e-2;

    private const int MostRounds = 2000;

    private readonly int k;
    private readonly double[] gamma, once, twice;
    private double[] topics = [], counts = [], ratios = [];
    private int size;

    private DocumentWeights(int k) => (this.k, gamma, once, twice) = (k, new double[k], new double[k], new double[k]);

    /// <summary>The n×K weights and each document's count of known words. <paramref name="rowOf"/> gives a word's row of A, or −1.</summary>
    public static (Dense Weights, double[] Known, int Unconverged) Estimate(SparseMatrix documents, int[] rowOf, Dense a, double tolerance, CancellationToken cancellation)
    {
        (Dense byWord, var weights, var known, int unconverged) = (a.Transpose(), new Dense(documents.Rows, a.Columns), new double[documents.Rows], 0);
        Workers.ForRanges(documents.Rows, 256, (from, to) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var solver = new DocumentWeights(a.Columns);
            for (int document = from; document < to; document++)
            {
                known[document] = solver.Gather(documents, document, rowOf, byWord);
                if (!solver.Solve(tolerance))
                {
                    Interlocked.Increment(ref unconverged);
                }

                weights.SetRow(document, solver.gamma);
            }
        });
        return (weights, known, unconverged);
    }

    // Copies the document's rows of A side by side, so that each step is two dense products.
    [MethodImpl(Blas.Hot)]
    private double Gather(SparseMatrix documents, int document, int[] rowOf, Dense byWord)
    {
        if (documents.RowIndices(document).Length is var most && most > counts.Length)
        {
            (topics, counts, ratios) = (new double[checked(most * k)], new double[most], new double[most]);
        }

        size = 0;
        for (int at = documents.Starts[document]; at < documents.Starts[document + 1]; at++)
        {
            if (rowOf[documents.Indices[at]] is >= 0 and int row)
            {
                for (int topic = 0; topic < k; topic++)
                {
                    topics[(topic * counts.Length) + size] = byWord[topic, row];
                }

                counts[size++] = documents.ValueAt(at);
            }
        }

        return Blas.Sum(counts.AsSpan(0, size));
    }

    // EM, with the squared extrapolation of Varadhan and Roland (2008) after each pair of steps.
    [MethodImpl(Blas.Hot)]
    private bool Solve(double tolerance)
    {
        Array.Fill(gamma, 1.0 / k);
        for (int round = 0; size > 0 && round < MostRounds; round++)
        {
            Step(gamma, once);
            Step(once, twice);
            double speed = 0, bend = 0;
            for (int topic = 0; topic < k; topic++)
            {
                double first = once[topic] - gamma[topic], second = twice[topic] - once[topic] - first;
                (speed, bend) = (speed + (first * first / once[topic]), bend + (second * second / once[topic]));
            }

            if (speed < tolerance * tolerance)
            {
                twice.CopyTo(gamma, 0);
                return true;
            }

            // Plain EM always converges, so it takes over if extrapolation has not.
            double reach = round < MostRounds / 10 && bend > 0 ? Math.Max(1, Math.Sqrt(speed / bend)) : 1;
            for (int topic = 0; topic < k; topic++)
            {
                double first = once[topic] - gamma[topic], second = twice[topic] - once[topic] - first;
                once[topic] = double.MaxNative(gamma[topic] + (reach * ((2 * first) + (reach * second))), 0.1 * twice[topic]);
            }

            Step(once, gamma);
        }

        return size == 0;
    }

    [MethodImpl(Blas.Hot)]
    private void Step(double[] from, double[] to)
    {
        Span<double> ratio = ratios.AsSpan(0, size);
        ratio.Clear();
        Blas.AddProduct(1, topics, counts.Length, from, ratio);
        int word = 0;
        for (; word < Blas.Vectorised(size); word += Blas.Lanes)
        {
            (new System.Numerics.Vector<double>(counts, word) / new System.Numerics.Vector<double>(ratios, word)).CopyTo(ratios, word);
        }

        for (; word < size; word++)
        {
            ratio[word] = counts[word] / ratio[word];
        }

        Array.Clear(to);
        Blas.AddTransposeProduct(topics, counts.Length, ratio, to);
        double sum = 0;
        for (int topic = 0; topic < k; topic++)
        {
            sum += to[topic] = (to[topic] * from[topic]) + (Prior / k);
        }

        Blas.Scale(to, 1 / sum);
    }
}
