namespace Ssvh.Core.Networks;

/// <summary>One method's losses on held-out labels, in an order that all methods share.</summary>
internal sealed class HeldOutTrials(string method)
{
    private readonly List<double> misses = [], squares = [];
    private int classes = 1;

    public string Method { get; } = method;

    public HeldOutScore Score => new(Method, 1 - misses.Average(), Math.Sqrt(squares.Average() / classes), misses.Count);

    /// <summary>Deals the labels into folds class by class. A class's only label is never held out.</summary>
    public static int[][] Folds(NetworkInput input, int count)
    {
        int[] classes = input.Pi.RowArgMax();
        IEnumerable<int> dealt = Vectors.Where(input.N, label => input.Network.Degrees[input.Rows[label]] > 0)
            .GroupBy(label => classes[label]).Where(group => group.Count() > 1).SelectMany(group => group);
        return [.. dealt.Index().GroupBy(pair => pair.Index % count, pair => pair.Item).Select(fold => fold.ToArray())];
    }

    public void Record(NetworkFit fit, NetworkInput whole, int[] fold)
    {
        Dense found = fit.Pi.SelectRows(Array.ConvertAll(fold, label => whole.Rows[label])), wanted = whole.Pi.SelectRows(fold);
        misses.AddRange(found.RowArgMax().Zip(wanted.RowArgMax(), (a, b) => a == b ? 0.0 : 1));
        squares.AddRange(found.Minus(wanted).RowSquares());
        classes = whole.K;
    }

    /// <summary>How much smaller this method's loss is than another's, in standard errors of the paired difference.</summary>
    public double LeadOver(HeldOutTrials other, bool hardLabels)
    {
        double[] gains = [.. other.Losses(hardLabels).Zip(Losses(hardLabels), (theirs, ours) => theirs - ours)];
        return Blas.Norm(gains) is > 0 and var spread ? Blas.Sum(gains) / spread : 0;
    }

    public double Loss(bool hardLabels) => Losses(hardLabels).Average();

    private List<double> Losses(bool hardLabels) => hardLabels ? misses : squares;
}
