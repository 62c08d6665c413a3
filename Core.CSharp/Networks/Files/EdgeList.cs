using System.Runtime.CompilerServices;

namespace Ssvh.Core.Networks;

/// <summary>Edges as they were listed, and the rule that turns them into a simple undirected network.</summary>
internal sealed class EdgeList(int capacity, bool weighted)
{
    public const int MostEdges = 500_000_000;
    public const string WeightRule = "a weight must be 0 or from 1e-100 to 1e100";

    private int[] ends = SparseMemory.Uninitialised<int>(2 * Math.Clamp(capacity, 16, MostEdges));
    private double[]? weights = weighted ? new double[Math.Clamp(capacity, 16, MostEdges)] : null;
    private int loops, zeros;

    public int Count { get; private set; }

    // The bounds keep sums of squared weights finite and above zero.
    public static bool IsWeight(double weight) => weight is 0 or (>= 1e-100 and <= 1e100);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int source, int target, double weight = 1)
    {
        if (source == target || weight == 0)
        {
            (source == target ? ref loops : ref zeros)++;
            return;
        }

        if (2 * Count == ends.Length)
        {
            Grow();
        }

        (ends[2 * Count], ends[(2 * Count) + 1]) = (source, target);
        weights?[Count] = weight;
        Count++;
    }

    public Network ToNetwork(int nodes, IReadOnlyList<string>? ids)
    {
        (int[] starts, int[] links, double[]? values) = Scatter(nodes);
        Workers.ForRanges(nodes, 1 << 14, (from, to) => SortRows(starts, links, values, from, to));
        (int repeated, int mutual) = Merge(starts, links, values);
        List<string> notices = [];
        void Note(int count, string notice)
        {
            if (count > 0)
            {
                notices.Add(notice);
            }
        }

        Note(mutual, $"found {Wording.Count(mutual, "pair")} linked in both directions; each became one edge{(weighted ? " with the larger weight" : "")}");
        Note(mutual == 0 ? 0 : (starts[nodes] / 2) - mutual, $"took {Wording.Count((starts[nodes] / 2) - mutual, "one-way edge")} as undirected");
        Note(repeated, $"merged {Wording.Count(repeated, "repeated edge")}{(weighted ? " by adding weights" : "")}");
        Note(loops, $"dropped {Wording.Count(loops, "self-loop")}");
        Note(zeros, $"dropped {Wording.Count(zeros, "edge")} of weight 0");
        return new(new SparseMatrix(nodes, nodes, starts, links, values), ids, notices);
    }

    [MethodImpl(Blas.Hot)]
    private static void SortRows(int[] starts, int[] links, double[]? values, int from, int to)
    {
        for (int row = from; row < to; row++)
        {
            Span<int> span = links.AsSpan(starts[row]..starts[row + 1]);
            if (values is null)
            {
                span.Sort();
            }
            else
            {
                span.Sort(values.AsSpan(starts[row], span.Length));
            }
        }
    }

    // Leaves one entry a neighbour, in place. Every pair is met from both its ends, hence the halving.
    [MethodImpl(Blas.Hot)]
    private static (int Repeated, int Mutual) Merge(int[] starts, int[] links, double[]? values)
    {
        int kept = 0, repeated = 0, mutual = 0;
        for (int row = 0; row < starts.Length - 1; row++)
        {
            int at = starts[row], end = starts[row + 1];
            for (starts[row] = kept; at < end; kept++)
            {
                int link = links[at];
                double weight = values?[at] ?? 1, otherWay = 0;
                for (at++; at < end && links[at] >> 1 == link >> 1; at++)
                {
                    if (links[at] == link)
                    {
                        repeated++;
                    }
                    else
                    {
                        (link, otherWay, weight) = (links[at], weight, 0);
                        mutual++;
                    }

                    weight += values?[at] ?? 1;
                }

                links[kept] = link >> 1;
                values?[kept] = Math.Max(weight, otherWay);
            }
        }

        starts[^1] = kept;
        return (repeated / 2, mutual / 2);
    }

    // Files each edge under both its ends, as twice the neighbour plus 1 if the neighbour was the source.
    private (int[] Starts, int[] Links, double[]? Values) Scatter(int nodes)
    {
        int[][] next = [new int[nodes], new int[nodes]];
        Workers.For(2, side => Tally(side, next[side]));
        var starts = new int[nodes + 1];
        for (int node = 0; node < nodes; node++)
        {
            starts[node + 1] = starts[node] + next[0][node] + next[1][node];
            (next[0][node], next[1][node]) = (starts[node], starts[node] + next[0][node]);
        }

        int[] links = SparseMemory.Uninitialised<int>(2 * Count);
        double[]? values = weighted ? SparseMemory.Uninitialised<double>(2 * Count) : null;
        Workers.For(2, side => Place(side, next[side], links, values));
        return (starts, links, values);
    }

    [MethodImpl(Blas.Hot)]
    private void Tally(int side, int[] counts)
    {
        for (int end = side; end < 2 * Count; end += 2)
        {
            counts[ends[end]]++;
        }
    }

    [MethodImpl(Blas.Hot)]
    private void Place(int side, int[] next, int[] links, double[]? values)
    {
        for (int end = side; end < 2 * Count; end += 2)
        {
            int at = next[ends[end]]++;
            links[at] = (2 * ends[end ^ 1]) + side;
            values?[at] = weights![end / 2];
        }
    }

    private void Grow()
    {
        InputException.ThrowUnless(Count < MostEdges, $"the network is past the limit of {MostEdges} edges");
        int larger = Math.Min(2 * Count, MostEdges);
        Array.Resize(ref ends, 2 * larger);
        if (weights is not null)
        {
            Array.Resize(ref weights, larger);
        }
    }
}
