namespace Ssvh.Core.Networks;

/// <summary>Cross-validation of the candidate methods, on as many folds as the network's size affords.</summary>
internal sealed class Contest
{
    private const int EnoughLabels = 1000;

    private readonly NetworkInput input;
    private readonly bool hard;
    private readonly (int[] Labels, CandidateFits Fits)[] folds;
    private readonly Dictionary<string, HeldOutTrials?> entered = [];
    private readonly List<string> failures = [];

    public Contest(NetworkInput input, CandidateFits fits, bool hard)
    {
        (this.input, this.hard) = (input, hard);

        // Small networks have few labels to spare, and can afford many refits.
        long work = (long)input.Network.EdgeCount * input.K;
        int[][] all = HeldOutTrials.Folds(input, work < 100_000 ? 10 : 5);
        int wanted = all.Length == 0 ? 0 : (EnoughLabels + all[0].Length - 1) / all[0].Length;
        folds = [.. all.Take(Math.Min(wanted, (int)Math.Max(1, 20_000_000 / (work + 1)))).Select(fold => (fold, fits.Without(fold)))];
    }

    public bool HasFolds => folds.Length > 0;

    /// <summary>The methods without the first fold, if so many labels remain that a refit with all of them would change little.</summary>
    public CandidateFits? NearlyWhole => input.N - folds[0].Labels.Length >= EnoughLabels * input.K / 2 ? folds[0].Fits : null;

    public IEnumerable<HeldOutTrials> Finishers => entered.Values.OfType<HeldOutTrials>();

    public IReadOnlyList<HeldOutScore> Scores => [.. Finishers.Select(trials => trials.Score)];

    /// <summary>A clause for each method that the input did not suit.</summary>
    public IReadOnlyList<string> Failures => failures;

    public HeldOutTrials? Trials(string method) => entered.GetValueOrDefault(method);

    /// <summary>Tries a method on every fold, unless it has been tried. True if it was tried now and converged on all.</summary>
    public bool Enter(string method, bool brief)
    {
        if (!entered.TryAdd(method, null))
        {
            return false;
        }

        var trials = new HeldOutTrials(method);
        bool converged = true;
        try
        {
            foreach ((int[] labels, CandidateFits fits) in folds)
            {
                NetworkFit fit = fits.Fit(method, brief);
                trials.Record(fit, input, labels);
                converged &= fit.Converged;
            }
        }
        catch (InputException unsuited)
        {
            failures.Add($"{method} could not run ({unsuited.Cause})");
            return false;
        }

        entered[method] = trials;
        return converged;
    }

    /// <summary>The share of the average label's loss that a method removes: 0 at chance, and 1 if it is perfect.</summary>
    public double Skill(string method)
    {
        Dense labels = input.Pi.SelectRows([.. folds.SelectMany(fold => fold.Labels)]);
        double chance = hard ? 1 - labels.ColumnMeans().Max() : labels.Centred().SumOfSquares() / labels.Rows;
        return chance > 0 && Trials(method) is { } trials ? 1 - (trials.Loss(hard) / chance) : 0;
    }
}
