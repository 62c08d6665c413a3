namespace Ssvh.Core.VertexHunting;

/// <summary>How the barycentric weights are drawn.</summary>
public enum WeightDesign
{
    /// <summary>Experiment 1: a symmetric Dirichlet.</summary>
    Dirichlet,

    /// <summary>Experiment 2: as before, with 2 nearly pure labelled points and 30 pure unlabelled ones for each vertex.</summary>
    PurePoints,

    /// <summary>Experiment 5: a flat Dirichlet, with 2 nearly pure and 2 central labelled points and 10 pure unlabelled ones for each vertex.</summary>
    HighDimension,

    /// <summary>Figure 1: uniform in a ball of 0.8 times the simplex's inradius.</summary>
    Disk,

    /// <summary>The softmax of normals whose means, from N(0, 0.25), and deviations, from 0.7 to 2, differ by class.</summary>
    LogisticNormal,

    /// <summary>Labelled points from the symmetric Dirichlet, and the rest from one whose parameters fall from 4 to 1.</summary>
    Shifted,
}

/// <summary>The noise's distribution. Each has mean variance σ².</summary>
public enum NoiseDesign
{
    /// <summary>Independent normal coordinates.</summary>
    Gaussian,

    /// <summary>Independent Student-t coordinates with 4 degrees of freedom.</summary>
    StudentT,

    /// <summary>Normal, with a log-normal scale for each point (deviation 0.5 on the log scale).</summary>
    Unequal,

    /// <summary>Normal, with a scale for each coordinate that rises threefold from the first to the last.</summary>
    Anisotropic,
}

/// <summary>A simulated cloud and the truth behind it.</summary>
/// <param name="Cloud">What an estimator may see; the labelled points come first.</param>
/// <param name="Vertices">V, K×d.</param>
/// <param name="B">b, of length 1.</param>
/// <param name="Weights">W, n×K.</param>
/// <param name="Sigma">The noise level.</param>
public sealed record SimplexSample(PointCloud Cloud, Matrix Vertices, IReadOnlyList<double> B, Matrix Weights, double Sigma)
{
    /// <summary>Lets the thread's next draw overwrite this one, which must not be used again.</summary>
    internal void Recycle()
    {
        Buffers.Give(Cloud.X.Values);
        Buffers.Give(Dense.Of(Weights).Values);
    }
}

/// <summary>The paper's simulations: V has a unit diagonal and other entries from Uniform(0, 1/K). The defaults are Table 1's.</summary>
public sealed record SimplexModel
{
    /// <summary>n.</summary>
    public int Points { get; init; } = 1000;

    /// <summary>K.</summary>
    public int K { get; init; } = 3;

    /// <summary>d; by default K.</summary>
    public int? Dimension { get; init; }

    /// <summary>N.</summary>
    public int Labelled { get; init; } = 30;

    /// <summary>σ.</summary>
    public double Sigma { get; init; } = 0.2;

    /// <summary>The weights' design.</summary>
    public WeightDesign Weights { get; init; }

    /// <summary>The parameter of the symmetric Dirichlet.</summary>
    public double Concentration { get; init; } = 1.0 / 3;

    /// <summary>The noise's design.</summary>
    public NoiseDesign Noise { get; init; }

    /// <summary>The range from which b's entries are drawn uniformly.</summary>
    public (double Low, double High) BRange { get; init; } = (0.9, 1.1);

    /// <summary>The share of each label that is replaced by a draw from the flat Dirichlet.</summary>
    public double LabelNoise { get; init; }

    private int D => Dimension ?? K;

    /// <summary>Draws a data set.</summary>
    /// <exception cref="InputException">The settings contradict each other.</exception>
    public SimplexSample Draw(RandomSource random)
    {
        if (Problems() is [var problem, ..])
        {
            throw new InputException(problem);
        }

        double[] b = Vectors.Build(K, _ => random.NextUniform(BRange.Low, BRange.High)).Unit();
        var vertices = Dense.Build(K, D, (i, j) => i == j ? 1 : random.NextUniform(0, 1.0 / K));
        Dense weights = DrawWeights(random), points = DrawNoise(random);
        points.AddProduct(1, weights, vertices);
        int[] rows = Vectors.Indices(Labelled);
        Dense labels = PaperObjects.Tilt(weights.SelectRows(rows), b.Map(entry => 1 / entry));
        labels = LabelNoise > 0 ? labels.Plus(random.Dirichlet(Labelled, Vectors.Filled(K, 1)).Minus(labels), LabelNoise) : labels;
        return new(new PointCloud(points, rows, labels, null, null), vertices.ToMatrix(), b, weights.ToMatrix(), Sigma);
    }

    /// <summary>Uniform weights in the ball about the simplex's centre whose radius is a share of the inradius.</summary>
    internal static Dense Ball(int rows, int k, double share, RandomSource random)
    {
        var directions = new Dense(k, rows);
        random.FillNormal(directions.Values);
        directions = directions.Centred().Transpose();
        double radius = share / Math.Sqrt(k * (k - 1.0));
        return directions.ScaleRows(directions.RowSquares().Map(square => radius * Math.Pow(random.NextUniform(), 1.0 / (k - 1)) / Math.Sqrt(square)))
            .ShiftRows(Vectors.Filled(k, 1.0 / k));
    }

    internal List<string> Problems()
    {
        (int labelled, int pure) = Weights switch
        {
            WeightDesign.PurePoints => (2 * K, 30 * K),
            WeightDesign.HighDimension => (4 * K, 10 * K),
            _ => (0, 0),
        };
        var problems = new List<string>();
        Note(K is < 2 or > Limits.Classes ? $"k is {K}; it must be from 2 to {Limits.Classes}" : null);
        Note(D < K - 1 ? $"d is {D}; k = {K} needs at least {K - 1}" : null);
        Note(Points < K || (long)Points * Math.Max(D, K) > Limits.MatrixCells ? $"n is {Points}; it must be at least k, and n × d at most {Limits.MatrixCells}" : null);
        Note(Labelled < labelled || (Labelled < K && Labelled != 0) ? $"{Labelled} points are labelled; k = {K} with these weights needs at least {Math.Max(K, labelled)}" : null);
        Note(Labelled > Points - pure ? $"{Labelled} points are labelled; n = {Points} with these weights allows at most {Points - pure}" : null);
        Note(BRange.Low > 0 && BRange.High >= BRange.Low ? null : "the range of b must be positive, with its lower end first");
        Note(Sigma is >= 0 and <= 1e100 && LabelNoise is >= 0 and <= 1 ? null : "sigma must not be negative, and the label noise must be from 0 to 1");
        return problems;

        void Note(string? problem)
        {
            if (problem is not null)
            {
                problems.Add(problem);
            }
        }
    }

    private Dense DrawWeights(RandomSource random)
    {
        if (Weights == WeightDesign.Disk)
        {
            return Ball(Points, K, 0.8, random);
        }

        if (Weights == WeightDesign.LogisticNormal)
        {
            double[] means = Vectors.Build(K, _ => 0.5 * random.NextNormal()), deviations = Vectors.Build(K, _ => random.NextUniform(0.7, 2));
            return Dense.Build(Points, K, (_, k) => Math.Exp(means[k] + (deviations[k] * random.NextNormal()))).ToShares();
        }

        Dense weights = random.Dirichlet(Points, Vectors.Filled(K, Weights == WeightDesign.HighDimension ? 1 : Concentration));
        if (Weights == WeightDesign.Shifted)
        {
            Dense others = random.Dirichlet(Points, Vectors.Build(K, k => 4 - (3.0 * k / (K - 1))));
            return Dense.Build(Points, K, (i, k) => i < Labelled ? weights[i, k] : others[i, k]);
        }

        (int central, int pure) = Weights == WeightDesign.HighDimension ? (2 * K, 10 * K) : (0, 30 * K);
        return Weights == WeightDesign.Dirichlet ? weights : Dense.Build(Points, K, (i, k) =>
            i < 2 * K ? (0.1 * weights[i, k]) + (i % K == k ? 0.9 : 0)
            : i < (2 * K) + central ? (0.1 * weights[i, k]) + (0.9 / K)
            : i >= Points - pure ? (i % K == k ? 1 : 0)
            : weights[i, k]);
    }

    private Dense DrawNoise(RandomSource random)
    {
        var noise = new Dense(Points, D, Buffers.Take(Points * D));
        random.FillNormal(noise.Values);
        Blas.Scale(noise.Values, Sigma);
        return Noise switch
        {
            NoiseDesign.StudentT => noise.Map(value => value / Math.Sqrt(random.NextGamma(2))),
            NoiseDesign.Unequal => noise.ScaleRows(Vectors.Build(Points, _ => Math.Exp((0.5 * random.NextNormal()) - 0.25))),
            NoiseDesign.Anisotropic => noise.ScaleColumns(Vectors.Build(D, j => 1 + (2.0 * j / Math.Max(1, D - 1))).Unit().Scaled(Math.Sqrt(D))),
            _ => noise,
        };
    }
}
