namespace Ssvh.Core.Numerics;

/// <summary>
/// Leading eigenpairs of a large symmetric operator, by block Lanczos with thick restarts. The block is as wide as
/// the number of pairs wanted, so a repeated eigenvalue is found as often as it is needed.
/// </summary>
internal static class BlockLanczos
{
    public enum Order
    {
        LargestMagnitude,
        LargestValue,
    }

    /// <summary>Stops when every residual is below <paramref name="tolerance"/> times the largest eigenvalue.</summary>
    public static Result Solve(
        Func<Dense, Dense> product, int size, int count, Order order, double tolerance, int mostProducts, CancellationToken cancellation)
    {
        int width = Math.Max(count, 2), keep = width + (width / 2) + 2;
        int capacity = keep + (width * (size > 200_000 ? 3 : Math.Max(5, 40 / width)));
        if (size <= capacity + width)
        {
            SymmetricEigen all = Sorted(SymmetricEigen.Of(product(Dense.Identity(size))), order);
            return new(all.Values[..count], all.Vectors.SliceColumns(0, count), 1, true);
        }

        var random = new RandomSource(0x1A2C305);
        Dense basis = new(size, capacity + width), projected = new(capacity + width, capacity + width), block = new(size, width);
        random.FillNormal(block.Values);
        Append(basis, 0, block, random);
        for (int used = 0, products = 1; ; products++)
        {
            cancellation.ThrowIfCancellationRequested();
            Dense coefficients = Append(basis, used + width, product(basis.SliceColumns(used, width)), random);
            for (int j = 0; j < width; j++)
            {
                for (int i = 0; i <= used + j; i++)
                {
                    projected[i, used + j] = projected[used + j, i] = coefficients[i, j];
                }
            }

            used += width;
            int known = used;
            SymmetricEigen ritz = Sorted(SymmetricEigen.Of(Dense.Build(used, used, (i, j) => projected[i, j])), order);
            Dense leak = Dense.Build(width, width, (i, j) => coefficients[known + i, j])
                .Times(Dense.Build(width, count, (i, j) => ritz.Vectors[known - width + i, j]));
            bool converged = Math.Sqrt(leak.Gram().Diagonal().Max()) <= tolerance * ritz.Values.Max(Math.Abs);
            if (converged || products >= mostProducts)
            {
                return new(ritz.Values[..count], Combine(basis, ritz.Vectors.SliceColumns(0, count)), products, converged);
            }

            if (used + width > capacity)
            {
                Combine(basis, ritz.Vectors.SliceColumns(0, keep)).Values.CopyTo(basis.Values, 0);
                Array.Copy(basis.Values, used * size, basis.Values, keep * size, width * size);
                projected = Dense.Build(projected.Rows, projected.Rows, (i, j) => i == j && i < keep ? ritz.Values[i] : 0);
                used = keep;
            }
        }
    }

    private static SymmetricEigen Sorted(SymmetricEigen eigen, Order order)
    {
        // A positive eigenvalue goes before the negative one that equals it in size, as in a bipartite graph.
        int[] ranks = eigen.Values.Map(value => order == Order.LargestValue || value >= 0 ? value : -value * (1 - 1e-9)).Descending();
        return new(eigen.Values.At(ranks), eigen.Vectors.SelectColumns(ranks));
    }

    private static Dense Combine(Dense basis, Dense coefficients)
    {
        var result = new Dense(basis.Rows, coefficients.Columns);
        result.AddProduct(1, basis, coefficients);
        return result;
    }

    // Stores the block, made orthonormal, after the first columns of the basis, and returns its coefficients there.
    private static Dense Append(Dense basis, int used, Dense block, RandomSource random)
    {
        var coefficients = new Dense(used + block.Columns, block.Columns);
        double scale = Math.Sqrt(block.SumOfSquares());
        for (int pass = 0; pass < 2 && used > 0; pass++)
        {
            Dense part = basis.TransposeTimes(block, used, symmetric: false);
            block.AddProduct(-1, basis, part);
            for (int j = 0; j < block.Columns; j++)
            {
                Blas.Add(1, part.Column(j), coefficients.Column(j));
            }
        }

        for (int j = 0; j < block.Columns; j++)
        {
            Span<double> vector = block.Column(j);
            double length = coefficients[used + j, j] = ThinQr.Orthonormalise(block, j, vector, coefficients.Column(j)[used..]);
            if (length <= 1e-4 * scale)
            {
                // Cancellation has cost orthogonality, or the Krylov space has closed and needs a new direction.
                if (length <= 1e-13 * scale)
                {
                    random.FillNormal(vector);
                }

                ThinQr.Orthonormalise(basis, used + j, vector, new double[used + j]);
            }

            vector.CopyTo(basis.Column(used + j));
        }

        return coefficients;
    }

    public sealed record Result(double[] Values, Dense Vectors, int Products, bool Converged);
}
