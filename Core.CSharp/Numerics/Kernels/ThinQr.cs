namespace Ssvh.Core.Numerics;

/// <summary>A = QR for a tall matrix, by Gram–Schmidt with a second pass where the first cancelled much.</summary>
internal readonly struct ThinQr
{
    private const double Dependent = 1e-11;

    public ThinQr(Dense matrix)
    {
        Q = matrix.Copy();
        R = new Dense(matrix.Columns, matrix.Columns);
        for (int j = 0; j < matrix.Columns; j++)
        {
            R[j, j] = Orthonormalise(Q, j, Q.Column(j), R.Column(j));
            Rank += R[j, j] > 0 ? 1 : 0;
        }
    }

    /// <summary>Orthonormal columns; zero where a column depends on those before it.</summary>
    public Dense Q { get; }

    public Dense R { get; }

    public int Rank { get; }

    /// <summary>
    /// Removes from a vector its part in the first columns of a basis, adds that part's coefficients to
    /// <paramref name="coefficients"/>, and scales what is left to length 1. Returns that length, or 0 if nothing is left.
    /// </summary>
    public static double Orthonormalise(Dense basis, int count, Span<double> vector, Span<double> coefficients)
    {
        Span<double> part = count <= 256 ? stackalloc double[count] : new double[count];
        double original = Blas.Norm(vector), length = original;
        for (int pass = 0; pass < 3 && count > 0; pass++)
        {
            double before = length;
            part.Clear();
            Blas.AddTransposeProduct(basis.Values, basis.Rows, vector, part);
            Blas.AddProduct(-1, basis.Values, basis.Rows, part, vector);
            Blas.Add(1, part, coefficients);
            length = Blas.Norm(vector);
            if (length > 0.5 * before)
            {
                break;
            }
        }

        if (length > Dependent * original)
        {
            Blas.Scale(vector, 1 / length);
            return length;
        }

        Blas.Scale(vector, 0);
        return 0;
    }

    /// <summary>Leaves the part of a vector that is orthogonal to A's columns.</summary>
    public void ProjectOut(Span<double> vector)
    {
        Span<double> part = Q.Columns <= 256 ? stackalloc double[Q.Columns] : new double[Q.Columns];
        Blas.AddTransposeProduct(Q.Values, Q.Rows, vector, part);
        Blas.AddProduct(-1, Q.Values, Q.Rows, part, vector);
    }

    /// <summary>The least-squares solution of AX = B; a dependent column gets coefficient zero.</summary>
    public Dense Solve(Dense right) => BackSubstitute(Q.TransposeTimes(right));

    /// <summary>Overwrites Y with R⁻¹Y.</summary>
    public Dense BackSubstitute(Dense y)
    {
        for (int c = 0; c < y.Columns; c++)
        {
            Span<double> x = y.Column(c);
            for (int j = R.Columns - 1; j >= 0; j--)
            {
                x[j] = R[j, j] > 0 ? x[j] / R[j, j] : 0;
                Blas.Add(-x[j], R.Column(j)[..j], x);
            }
        }

        return y;
    }

    /// <summary>(A′A)⁻¹A′.</summary>
    public Dense PseudoInverse() => BackSubstitute(Q.Transpose());

    /// <summary>The columns of Q that are not zero.</summary>
    public Dense Basis()
    {
        double[] lengths = R.Diagonal();
        return Q.SelectColumns(Vectors.Where(lengths.Length, j => lengths[j] > 0));
    }
}
