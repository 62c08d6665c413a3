using System.Runtime.CompilerServices;

namespace Ssvh.Core.Networks;

/// <summary>
/// Ridge regression on the adjacency matrix's rows, scaled to length 1: nodes are alike if they have the same neighbours,
/// whatever those neighbours' classes.
/// </summary>
internal sealed class SharedNeighbours(EdgeCounts edges, double defaultWeight) : Candidate("shared neighbours" + edges.Suffix, defaultWeight)
{
    private readonly float[] inverseLengths = InverseRoots(edges.SquaredDegrees);

    public override FloatTable Score(CandidateScores known)
    {
        // The dual problem has a row for each label, and touches only the labelled nodes' edges.
        NetworkInput input = known.Input;
        SparseMatrix rows = LabelledRows(input.Rows, out int[] neighbours), columns = rows.Transpose();
        FloatTable coefficients = FloatTable.Uninitialised(neighbours.Length, input.K);
        void Multiply(FloatTable image, FloatTable dual) =>
            SparseFloatProduct.Into(image, rows, SparseFloatProduct.Into(coefficients, columns, dual)).Update(1, RidgeOnRows.Penalty, dual);

        FloatTable solution = ConjugateGradients.Solve(Multiply, FloatTable.Of(input.Pi.Centred()), null, _ => true, known.Cancellation);
        SparseFloatProduct.Into(coefficients, columns, solution);
        FloatTable atNodes = FloatTable.Zero(edges.NodeCount, input.K);
        atNodes.SetRows(neighbours, coefficients.SelectRows(Vectors.Indices(neighbours.Length)));
        return edges.SumNeighbours(FloatTable.Uninitialised(edges.NodeCount, input.K), atNodes, inverseLengths);
    }

    [MethodImpl(Blas.Hot)]
    private static float[] InverseRoots(float[] squares)
    {
        var inverses = new float[squares.Length];
        for (int node = 0; node < squares.Length; node++)
        {
            inverses[node] = squares[node] > 0 ? 1 / MathF.Sqrt(squares[node]) : 0;
        }

        return inverses;
    }

    // Its columns are only the nodes that neighbour a label.
    [MethodImpl(Blas.Hot)]
    private SparseMatrix LabelledRows(int[] labelled, out int[] neighbours)
    {
        SparseMatrix a = edges.A;
        var starts = new int[labelled.Length + 1];
        var isNeighbour = new bool[a.Rows];
        for (int label = 0; label < labelled.Length; label++)
        {
            starts[label + 1] = starts[label] + a.RowIndices(labelled[label]).Length;
            foreach (int node in a.RowIndices(labelled[label]))
            {
                isNeighbour[node] = true;
            }
        }

        neighbours = new int[isNeighbour.AsSpan().Count(true)];
        var columnOf = new int[a.Rows];
        for (int node = 0, column = 0; node < a.Rows; node++)
        {
            if (isNeighbour[node])
            {
                columnOf[node] = column;
                neighbours[column++] = node;
            }
        }

        var indices = new int[starts[^1]];
        var values = new double[starts[^1]];
        for (int label = 0; label < labelled.Length; label++)
        {
            for (int to = starts[label], from = a.Starts[labelled[label]]; to < starts[label + 1]; to++, from++)
            {
                indices[to] = columnOf[a.Indices[from]];
                values[to] = a.ValueAt(from) * inverseLengths[labelled[label]];
            }
        }

        return new(labelled.Length, neighbours.Length, starts, indices, values);
    }
}
