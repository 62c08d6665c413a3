using System.Runtime.CompilerServices;

namespace Ssvh.Core.Networks;

/// <summary>Joins one fit's mixed memberships to another's choice of each node's largest class.</summary>
internal static class MixedReadout
{
    private const double CloseAgreement = 0.85, TieBreak = 1e-3;

    /// <summary>The nearest memberships to the mixed ones in which the chosen classes lead; null if the two fits often disagree.</summary>
    public static NetworkFit? TryCombine(NetworkFit mixed, NetworkFit classifier)
    {
        int[] own = mixed.Pi.RowArgMax(), chosen = classifier.Pi.RowArgMax();
        int[] disputed = Vectors.Where(own.Length, node => own[node] != chosen[node]);
        if (disputed.Length > (1 - CloseAgreement) * (own.Length - mixed.Input.N - classifier.Uninformed.Count))
        {
            return null;
        }

        Dense shares = mixed.Pi.Copy();
        double[] row = new double[shares.Columns], sorted = new double[shares.Columns];
        foreach (int node in disputed)
        {
            shares.CopyRow(node, row);
            Promote(row, chosen[node], sorted);
            shares.SetRow(node, row);
        }

        return mixed.Revised(mixed.Input, shares).Warn(classifier.MethodWarnings) with
        {
            Method = $"{mixed.Method}, led by {classifier.Method}",
            Converged = mixed.Converged && classifier.Converged,
        };
    }

    // Levels the chosen share with those above it, which is the Euclidean projection, and then breaks the tie.
    [MethodImpl(Blas.Hot)]
    private static void Promote(Span<double> shares, int chosen, Span<double> sorted)
    {
        shares.CopyTo(sorted);
        sorted.Sort();
        double level = shares[chosen];
        for (int pooled = 1; pooled < shares.Length && sorted[^pooled] > level; pooled++)
        {
            level += (sorted[^pooled] - level) / (pooled + 1);
        }

        for (int k = 0; k < shares.Length; k++)
        {
            shares[k] = k == chosen ? ((1 - TieBreak) * level) + TieBreak : (1 - TieBreak) * Math.Min(shares[k], level);
        }
    }
}
