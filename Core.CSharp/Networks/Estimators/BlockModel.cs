using System.Runtime.CompilerServices;

namespace Ssvh.Core.Networks;

/// <summary>
/// Improves a first guess by mean-field EM in the degree-corrected block model, where every node is pure. Its shares are class
/// probabilities. The guess stays on as each node's prior, which keeps the classes from drifting to some other split of the network.
/// </summary>
internal sealed class BlockModel
{
    private const double Tolerance = 1e-3, PriorFloor = 0.005, PseudoEdges = 0.5;
    private const int MostSampled = 20_000, Grain = 1 << 13;

    private readonly NetworkInput input;
    private readonly Dense shares, logPrior, votes;
    private readonly double[] degrees;
    private readonly int[] sample;
    private readonly bool[] labelled;
    private readonly double edgeUnit;

    private BlockModel(NetworkInput input, Dense guess)
    {
        // Weights count as numbers of edges, in the unit that gives them a Poisson count's variance.
        edgeUnit = input.Network.Volume / Blas.Sum(input.Network.SquaredDegrees);
        (this.input, degrees) = (input, Vectors.Build(guess.Rows, i => input.Informed[i] ? edgeUnit * input.Network.Degrees[i] : 0));
        Dense Table() => SparseMemory.Uninitialised(guess.Rows, guess.Columns);
        (shares, logPrior, votes) = (Table(), Table(), Table());
        Workers.ForRanges(guess.Rows, Grain, (from, to) => Start(guess, from, to));
        input.Clamp(shares);
        labelled = new bool[guess.Rows];
        Array.ForEach(input.Rows, node => labelled[node] = true);
        sample = HuntingCloud.Evenly(Vectors.Where(guess.Rows, node => degrees[node] > 0 && !labelled[node]), MostSampled);
    }

    private int K => shares.Columns;

    /// <summary>Sweeps until the shares settle. If <paramref name="brief"/>, takes three full steps, which bring most of the gain on a good guess.</summary>
    public static NetworkFit Fit(string method, NetworkInput input, Dense guess, bool brief, CancellationToken cancellation)
    {
        var model = new BlockModel(input, guess);
        (int mostSweeps, double step) = brief ? (3, 1) : (100, 0.5);
        bool settled = false;
        for (int sweep = 0; sweep < mostSweeps && !settled; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            settled = model.Sweep(step) < Tolerance;
        }

        double[] totals = guess.RowSums();
        return new NetworkFit(method, input, model.shares, node => totals[node] > 0)
        {
            Converged = settled || brief,
            Reason = $"the memberships are class probabilities{(brief ? $" after {mostSweeps} sweeps" : "")}",
        }.Warn(settled || brief ? [] : [$"the block model had not settled after {mostSweeps} sweeps"]);
    }

    /// <summary>The profile log likelihood of a fit's largest classes, up to a constant (Karrer and Newman 2011).</summary>
    public static double LogLikelihood(NetworkFit fit)
    {
        int[] classes = fit.Pi.RowArgMax();
        var edges = new Dense(fit.Input.K, fit.Input.K);
        foreach ((int source, int target, double weight) in fit.Input.Network.Edges())
        {
            edges[classes[source], classes[target]] += weight;
            edges[classes[target], classes[source]] += weight;
        }

        static double Information(double[] counts) => counts.Sum(count => count > 0 ? count * Math.Log(count) : 0);
        return Information(edges.Values) - (2 * Information(edges.RowSums()));
    }

    // Diffused and linear guesses are far less sure than they are right, so the first shares are their fourth powers.
    [MethodImpl(Blas.Hot)]
    private void Start(Dense guess, int from, int to)
    {
        for (int node = from; node < to; node++)
        {
            double total = 0;
            for (int k = 0; k < K; k++)
            {
                double square = guess[node, k] * guess[node, k];
                total += shares[node, k] = (square * square) + 1e-30;
                logPrior[node, k] = Math.Log(guess[node, k] + PriorFloor);
            }

            for (int k = 0; k < K; k++)
            {
                shares[node, k] = input.Informed[node] ? shares[node, k] / total : 0;
            }
        }
    }

    // Returns the mean total variation between the shares and their update.
    private double Sweep(double step)
    {
        input.Network.SumNeighbours(votes, shares, null);
        Blas.Scale(votes.Values, edgeUnit);
        double[] volumes = shares.TransposeTimes(degrees);
        Dense rates = Rates(shares.TransposeTimes(votes), volumes), logRates = rates.Map(Math.Log);

        // The nodes' priors already say something of the classes' sizes.
        double[] logSizes = shares.ColumnSums().Map(size => 0.75 * Math.Log(size + 1e-9));
        var update = new Update(logRates, logSizes, []);
        update = update with { Field = Field(update, rates, volumes) };

        var changes = new double[(shares.Rows + Grain - 1) / Grain];
        Workers.ForRanges(shares.Rows, Grain, (from, to) => changes[from / Grain] = Move(update, step, from, to));
        return Blas.Sum(changes) / (2 * shares.Rows);
    }

    // Edges seen over edges expected at random, drawn toward one rate within classes and one between.
    private Dense Rates(Dense edges, double[] volumes)
    {
        double total = Blas.Sum(volumes), within = Blas.Sum(edges.Diagonal()), expectedWithin = Blas.Dot(volumes, volumes) / total;
        double inside = (within + PseudoEdges) / (expectedWithin + PseudoEdges);
        double between = (Math.Max(total - within, 0) + PseudoEdges) / (total - expectedWithin + PseudoEdges);
        return Dense.Build(K, K, (k, l) => (edges[k, l] + PseudoEdges) / ((volumes[k] * volumes[l] / total) + (PseudoEdges / (k == l ? inside : between))));
    }

    // The pull of absent edges, for each unit of degree. Taken at the old volumes it makes classes swell and empty by turns,
    // so Newton's method finds the volumes that the update itself will produce.
    private double[] Field(Update update, Dense rates, double[] volumes)
    {
        double total = Blas.Sum(volumes);
        double[] start = rates.Times(volumes).Scaled(1 / total), field = start, growth = new double[K], odds = new double[K];
        Dense restoring = SymmetricEigen.Of(rates).Apply(value => Math.Max(value, 0)), before = shares.SelectRows(sample), after = new(sample.Length, K);
        double[] mass = degrees.At(sample);
        mass = mass.Scaled((total - Blas.Sum(degrees.At(input.Rows))) / (total * Blas.Sum(mass)));
        double[] slope = Vectors.Build(sample.Length, i => mass[i] * degrees[sample[i]]);
        for (int step = 0; step < 2; step++)
        {
            Update trial = update with { Field = field };
            for (int i = 0; i < sample.Length; i++)
            {
                Posterior(trial, sample[i], odds);
                after.SetRow(i, odds);
            }

            double[] gap = after.Minus(before).TransposeTimes(mass), sizes = after.TransposeTimes(slope);
            Blas.Add(-1, growth, gap);
            Dense overlap = after.Gram(slope), jacobian = Dense.Build(K, K, (k, l) => (k == l ? sizes[k] : 0) - overlap[k, l]).Times(restoring);
            jacobian.AddToDiagonal(1);
            Blas.Add(1, new ThinQr(jacobian).Solve(new Dense(K, 1, gap)).Values, growth);
            field = restoring.Times(growth);
            Blas.Add(1, start, field);
        }

        return field;
    }

    [MethodImpl(Blas.Hot)]
    private double Move(Update update, double step, int from, int to)
    {
        Span<double> odds = stackalloc double[K];
        double change = 0;
        for (int node = from; node < to; node++)
        {
            if (degrees[node] > 0 && !labelled[node])
            {
                Posterior(update, node, odds);
                for (int k = 0; k < odds.Length; k++)
                {
                    change += Math.Abs(odds[k] - shares[node, k]);
                    shares[node, k] += step * (odds[k] - shares[node, k]);
                }
            }
        }

        return change;
    }

    [MethodImpl(Blas.Hot)]
    private void Posterior(in Update update, int node, Span<double> odds)
    {
        double top = double.NegativeInfinity, total = 0;
        for (int k = 0; k < odds.Length; k++)
        {
            double logOdds = logPrior[node, k] + update.LogSizes[k] - (degrees[node] * update.Field[k]);
            for (int l = 0; l < odds.Length; l++)
            {
                logOdds += votes[node, l] * update.LogRates[l, k];
            }

            top = double.MaxNative(top, odds[k] = logOdds);
        }

        for (int k = 0; k < odds.Length; k++)
        {
            total += odds[k] = Math.Exp(odds[k] - top);
        }

        for (int k = 0; k < odds.Length; k++)
        {
            odds[k] /= total;
        }
    }

    private readonly record struct Update(Dense LogRates, double[] LogSizes, double[] Field);
}
