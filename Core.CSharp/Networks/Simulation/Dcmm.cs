using Ssvh.Core.VertexHunting;

namespace Ssvh.Core.Networks;

/// <summary>The degree-corrected mixed membership model: nodes i and j are linked with probability Ωᵢⱼ = θᵢθⱼ·πᵢ′Pπⱼ, or 1 if that is more.</summary>
public sealed class Dcmm
{
    /// <summary>A model with the given parameters. Each row of the memberships is scaled to sum to 1.</summary>
    /// <exception cref="InputException">The shapes disagree, P is not symmetric, or a value is negative or not finite.</exception>
    public Dcmm(IReadOnlyList<double> theta, Matrix memberships, Matrix p)
    {
        Limits.CheckClasses(memberships.ColumnCount);
        (Degrees, Pi, Affinity) = ([.. theta], LabelChecks.Normalise(Dense.Of(memberships), null), Dense.Of(p));
        InputException.ThrowUnless(
            theta.Count == Pi.Rows && p.RowCount == K && p.ColumnCount == K,
            $"received {theta.Count} degree parameters, {Pi.Rows}×{K} memberships and a {p.RowCount}×{p.ColumnCount} P; they must be n, n×K and K×K");
        InputException.ThrowUnless(Degrees.Concat(Affinity.Values).All(value => value is >= 0 and < 1e100), "received θ or P with an entry that is negative or not finite");
        InputException.ThrowUnless(Affinity.Minus(Affinity.Transpose()).SumOfSquares() <= 1e-20 * Affinity.SumOfSquares(), "received a P that is not symmetric");
    }

    /// <summary>θ, each node's degree parameter.</summary>
    public IReadOnlyList<double> Theta => Degrees;

    /// <summary>Π, n×K.</summary>
    public Matrix Memberships => Pi.ToMatrix();

    /// <summary>P, K×K.</summary>
    public Matrix P => Affinity.ToMatrix();

    /// <summary>The sum of Ω over pairs of distinct nodes.</summary>
    public double ExpectedEdges
    {
        get
        {
            double[] masses = Pi.TransposeTimes(Degrees);
            return (Blas.Dot(masses, Affinity.Times(masses)) - Blas.Dot(Pi.Gram(Degrees.Map(value => value * value)).Values, Affinity.Values)) / 2;
        }
    }

    internal double[] Degrees { get; }

    internal Dense Pi { get; }

    internal Dense Affinity { get; }

    internal int K => Pi.Columns;

    /// <summary>The model that Mixed-SCORE fits to a network, with θ rescaled to give the network's number of edges.</summary>
    /// <exception cref="InputException">The network does not support K communities.</exception>
    /// <exception cref="ArithmeticException">The fit did not converge.</exception>
    public static Dcmm Calibrate(Network network, int k, CancellationToken cancellation = default)
    {
        // Clipping Π and P at zero adds edges, which the rescaling takes away again.
        NetworkFit fit = new MixedScore().Fit(new NetworkInput(network, k), cancellation);
        return fit.Converged
            ? new Dcmm(fit.Theta, fit.Memberships, fit.P).WithExpectedEdges(network.EdgeCount)
            : throw new ArithmeticException($"the calibration did not converge: {string.Join("; ", fit.Warnings)}");
    }

    /// <summary>Draws a network, in time that grows with nK and the number of edges.</summary>
    /// <exception cref="InputException">The network would have too many edges.</exception>
    public Network Draw(RandomSource random) => new DcmmSampler(this).Draw(random);

    /// <summary>Ω as a dense n×n matrix, diagonal included.</summary>
    internal Matrix Omega()
    {
        Limits.CheckMatrix(Pi.Rows, Pi.Rows);
        Dense scaled = Pi.ScaleRows(Degrees);
        return scaled.Times(Affinity).Times(scaled.Transpose()).ToMatrix();
    }

    internal Dcmm WithExpectedEdges(double edges) => new(Degrees.Scaled(Math.Sqrt(edges / ExpectedEdges)), Memberships, P);

    /// <summary>Labels nodes chosen at random, with their memberships or, if hard, their largest class.</summary>
    internal NetworkInput Label(Network network, int count, bool hard, RandomSource random)
    {
        InputException.ThrowUnless(count >= K && count <= Pi.Rows, $"received {count} labelled nodes; K = {K} and n = {Pi.Rows} allow from {K} to {Pi.Rows}");
        int[] nodes = random.Choose(count, Pi.Rows);
        Dense labels = Pi.SelectRows(nodes);
        int[] classes = labels.RowArgMax();
        return new(network, (hard ? Dense.Build(count, K, (i, k) => classes[i] == k ? 1 : 0) : labels).ToMatrix(), nodes);
    }
}
