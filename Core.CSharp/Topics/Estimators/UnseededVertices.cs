namespace Ssvh.Core.Topics;

/// <summary>
/// Successive projection, continued from known vertices. The farthest point is usually a rare word that noise has
/// thrown there, so each word's distance is first reduced by a few times its own noise.
/// </summary>
internal static class UnseededVertices
{
    private const double NoiseMargin = 3;

    /// <summary>The known vertices, followed by as many more as make K.</summary>
    public static Dense Complete(Dense known, ProjectedWords words)
    {
        int k = known.Columns;
        if (known.Rows == k)
        {
            return known;
        }

        var vertices = new Dense(k, k);
        var basis = new Dense(k, k);
        double[] noise = words.NoiseLevels();
        double[] squares = words.Points.RowSquares(), negligible = squares.Scaled(1e-12);
        for (int step = 0; step < k; step++)
        {
            // Noise spreads over all K directions, of which only these remain.
            double margin = NoiseMargin * Math.Sqrt((k - step) / (double)k);
            double Reach(int row) => squares[row] > negligible[row] ? Math.Sqrt(squares[row]) - (margin * noise[row]) : double.MinValue;
            double[] vertex = step < known.Rows ? known.Row(step) : words.Points.Row(Blas.ArgMax(Vectors.Build(squares.Length, Reach)));
            vertices.SetRow(step, vertex);
            vertex.CopyTo(basis.Column(step));
            ThinQr.Orthonormalise(basis, step, basis.Column(step), new double[k]);
            Blas.AddSquares(-1, words.Points.Times(basis.Column(step)), squares);
        }

        return vertices;
    }
}
