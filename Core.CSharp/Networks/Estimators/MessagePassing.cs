namespace Ssvh.Core.Networks;

/// <summary>
/// Approximate message passing from the labels, for networks whose eigenvectors are lost in noise. With x a node's membership,
/// centred and scaled by the labels, i and j link in proportion to dᵢdⱼ(1 + c·xᵢ′xⱼ), and x has a standard normal prior.
/// The labels say little of the coupling c, so the result is an average over a grid of couplings.
/// </summary>
internal sealed class MessagePassing
{
    private const double Tolerance = 2e-3, Negligible = 6;
    private const int MostSweeps = 40;

    // In multiples of the coupling at which eigenvectors begin to see the communities. Negative ones link unlike nodes.
    private static readonly double[][] Couplings = [[0, 0.3, 0.5, 0.7, 0.9, 1.1, 1.4, 2, 3, 5, 8], [-0.5, -1, -2, -4, -8]];

    private readonly NetworkInput input;
    private readonly Dense labels;
    private readonly double[] degrees, dispersions, echoes;
    private readonly double spread, threshold;

    private MessagePassing(NetworkInput input)
    {
        Network network = input.Network;
        (this.input, degrees) = (input, network.Degrees);
        Dense centred = input.Pi.Centred();
        spread = Math.Sqrt(centred.SumOfSquares() / (input.N * (input.K - 1.0)));
        InputException.ThrowUnless(spread > 1e-9, "the labels are all alike");
        labels = centred.Map(value => value / spread);

        // The variance of a node's edges about what its degree predicts, for each unit of degree. The floor keeps hubs from seeming exact.
        double crowding = Blas.Dot(degrees, degrees) / (network.Volume * network.Volume);
        dispersions = Vectors.Build(degrees.Length, i => degrees[i] > 0 ? Dispersion(network.SquaredDegrees[i] / degrees[i], degrees[i] * crowding) : 1);

        // A message leaves out what its receiver said, which is one edge's share of an unlabelled node's mean.
        echoes = Vectors.Build(degrees.Length, i => degrees[i] > 0 ? dispersions[i] * (1 - (network.SquaredDegrees[i] / (degrees[i] * degrees[i]))) : 0);
        Array.ForEach(input.Rows, node => echoes[node] = dispersions[node]);
        threshold = Math.Sqrt(network.Volume / degrees.Select((degree, i) => degree * degree / dispersions[i]).Sum());

        static double Dispersion(double weight, double expected) => Math.Max(weight - expected, weight / 2);
    }

    private int K => input.K;

    public static NetworkFit Fit(string method, NetworkInput input, CancellationToken cancellation)
    {
        var model = new MessagePassing(input);
        var average = new Dense(model.degrees.Length, input.K);
        (double best, double total, double unsettled) = (double.NegativeInfinity, 0, 0);
        foreach (double[] branch in Couplings)
        {
            foreach (double coupling in branch)
            {
                (Dense means, double evidence, double known, bool settled) = model.Settle(coupling * model.threshold, cancellation);
                double top = Math.Max(best, evidence), kept = Math.Exp(best - top), weight = Math.Exp(evidence - top);
                Blas.Scale(average.Values, kept);
                Blas.Add(weight, means.Values, average.Values);
                (best, total, unsettled) = (top, (kept * total) + weight, (kept * unsettled) + (settled ? 0 : weight));

                // Means more spread than the labels show a coupling too weak for the network, so a stronger one may yet do better.
                if (evidence < best - Negligible && known < 1)
                {
                    break;
                }
            }
        }

        Blas.Scale(average.Values, model.spread / total);
        bool converged = unsettled < total / 2;
        return new NetworkFit(method, input, average.ShiftRows(input.Prior).ToShares(), _ => true)
        {
            Converged = converged,
            Reason = "the memberships are posterior means, drawn toward the average label",
        }.Warn(converged ? [] : [$"message passing had not settled after {MostSweeps} sweeps"]);
    }

    // Each node's mean given all but its own label, the labels' log likelihood, and the messages' variance.
    private (Dense Means, double Evidence, double Known, bool Settled) Settle(double coupling, CancellationToken cancellation)
    {
        // What a node sends is its mean and, in the last column, how strongly that mean answers its neighbours.
        int n = degrees.Length;
        Dense sent = new(n, K + 1), heard = new(n, K + 1), earlier = new(n, K), means = new(n, K);
        Clamp(sent);
        double known = 0, change = double.PositiveInfinity;
        for (int sweep = 0; sweep < MostSweeps && change > Tolerance; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            input.Network.SumNeighbours(heard, sent, null);
            known = Blas.Dot(degrees, sent.SliceColumns(0, K).RowSquares()) / (input.Network.Volume * (K - 1));
            double[] gains = Vectors.Build(n, i => coupling * Variance(i, coupling, known) / dispersions[i]);
            change = Update(sent, heard, gains, earlier, means);
            sent.Values.AsSpan(0, n * K).CopyTo(earlier.Values);
            means.Values.CopyTo(sent.Values, 0);
            gains.CopyTo(sent.Column(K));
            Clamp(sent);
        }

        // A path between two labels helps to predict both, so the sum counts its evidence twice.
        double deviance = input.Rows.Select((node, label) =>
            (means.SquaredDistance(node, labels, label) / Variance(node, coupling, known)) + ((K - 1) * Math.Log(Variance(node, coupling, known)))).Sum();
        return (means, -deviance / 4, known, change <= Tolerance);
    }

    // Returns the root mean square change.
    private double Update(Dense sent, Dense heard, double[] gains, Dense earlier, Dense means)
    {
        double squares = 0;
        for (int k = 0; k < K; k++)
        {
            double typical = Blas.Dot(degrees, sent.Column(k)) / input.Network.Volume;
            for (int node = 0; node < gains.Length; node++)
            {
                // Onsager's term: the part of what a node hears that is its own earlier message, echoed back.
                double echo = echoes[node] * heard[node, K] * earlier[node, k];
                double mean = gains[node] * (heard[node, k] - (degrees[node] * typical) - echo);
                squares += (mean - means[node, k]) * (mean - means[node, k]);
                means[node, k] = mean;
            }
        }

        return Math.Sqrt(squares / means.Values.Length);
    }

    // The posterior variance of a coordinate, where the neighbours' messages explain the share `known` of theirs.
    private double Variance(int node, double coupling, double known) => 1 / (1 + (coupling * coupling * known * degrees[node] / dispersions[node]));

    // A labelled node sends its label, whatever it hears.
    private void Clamp(Dense sent)
    {
        for (int label = 0; label < input.N; label++)
        {
            sent.SetRow(input.Rows[label], [.. labels.Row(label), 0]);
        }
    }
}
