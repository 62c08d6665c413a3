namespace Ssvh.Core.Networks;

/// <summary>
/// Places new nodes from their edges to known ones: it adds up the neighbours' memberships, multiplies by a K×K map, clips
/// and normalises. This is step 3 of Algorithm 2 with U = Π̂, so it is exact without noise. Its four properties are all its state.
/// </summary>
public sealed class MembershipPredictor
{
    private readonly Dense known, map;
    private readonly double[] prior;

    /// <summary>Restores a predictor from its saved properties.</summary>
    /// <exception cref="InputException">The shapes disagree, or a value is not finite.</exception>
    public MembershipPredictor(IReadOnlyList<string> ids, Matrix memberships, Matrix map, IReadOnlyList<double> prior)
    {
        (Ids, known, this.map, this.prior) = (ids, Dense.Of(memberships), Dense.Of(map), [.. prior]);
        int k = known.Columns;
        InputException.ThrowUnless(
            ids.Count == known.Rows && map.RowCount == k && map.ColumnCount == k && prior.Count == k,
            $"received {ids.Count} ids, {known.Rows}×{k} memberships, a {map.RowCount}×{map.ColumnCount} map and {prior.Count} prior shares; they are not from one fit");
        InputException.ThrowUnless(
            known.FirstNonFinite() is null && this.map.FirstNonFinite() is null && prior.All(double.IsFinite), "received a saved fit with a NaN or infinite value");
    }

    /// <summary>The known nodes' names.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The known nodes' memberships, n×K.</summary>
    public Matrix Memberships => known.ToMatrix();

    /// <summary>The K×K map from a sum of neighbours' memberships to a multiple of the node's own.</summary>
    public Matrix Map => map.ToMatrix();

    /// <summary>The membership of a node of which nothing is known.</summary>
    public IReadOnlyList<double> Prior => prior;

    /// <summary>Places new nodes from a matrix, usually sparse, with a row for each of them and a column for each known node.</summary>
    /// <exception cref="InputException">The matrix has the wrong width, or an entry is negative or not finite.</exception>
    public MembershipPrediction Predict(Matrix edges)
    {
        InputException.ThrowUnless(edges.ColumnCount == known.Rows, $"received edges to {edges.ColumnCount} nodes; the fit knows {known.Rows}");
        SparseMatrix links = SparseMatrix.Of(edges);
        InputException.ThrowUnless(links.Values!.All(EdgeList.IsWeight), $"received an unusable edge; {EdgeList.WeightRule}");
        return Predict(links);
    }

    internal static MembershipPredictor Of(NetworkFit fit)
    {
        // The map is the regression of θᵢπᵢ on the neighbours' sum, whose variance grows with the degree.
        Network network = fit.Input.Network;
        Dense sums = network.A.Times(fit.Pi);
        double[] weights = Vectors.Build(sums.Rows, i => fit.Input.Informed[i] && network.Degrees[i] > 0 ? 1 / network.Degrees[i] : 0);
        SymmetricEigen gram = SymmetricEigen.Of(sums.Gram(weights));
        Blas.Multiply(weights, fit.Geometry.Theta, weights);
        Dense map = gram.Apply(value => value > 1e-13 * gram.Values[^1] ? 1 / value : 0).Times(sums.TransposeTimes(fit.Pi.ScaleRows(weights)));
        return new(network.Ids, fit.Memberships, map.ToMatrix(), fit.Input.Prior);
    }

    internal MembershipPrediction Predict(SparseMatrix links)
    {
        Dense shares = links.Times(known).Times(map).ToShares();
        List<UninformedNode> uninformed = [];
        for (int node = 0; node < links.Rows; node++)
        {
            if (!AnyInformed(links.RowIndices(node)))
            {
                uninformed.Add(new(node, links.RowIndices(node).IsEmpty ? UninformedReason.Isolated : UninformedReason.CutOffFromLabels));
                shares.SetRow(node, prior);
            }
        }

        return shares.FirstNonFinite() is null ? new(shares.ToMatrix(), uninformed) : throw new ArithmeticException("a predicted membership is NaN or infinite");
    }

    // An uninformed node holds the prior, to within the rounding of a saved file.
    private bool AnyInformed(ReadOnlySpan<int> neighbours)
    {
        foreach (int node in neighbours)
        {
            for (int k = 0; k < prior.Length; k++)
            {
                if (Math.Abs(known[node, k] - prior[k]) > 1e-6)
                {
                    return true;
                }
            }
        }

        return false;
    }
}

/// <summary>The memberships of new nodes.</summary>
/// <param name="Memberships">A row for each new node, which sums to 1.</param>
/// <param name="Uninformed">The new nodes with no edge to an informed node; they got the prior.</param>
public sealed record MembershipPrediction(Matrix Memberships, IReadOnlyList<UninformedNode> Uninformed);
