using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ssvh.Core.Files;

namespace Ssvh.Core.Networks;

/// <summary>Reads a table with an edge a row. Parts of it are parsed on all cores, and their ids are then numbered in order.</summary>
internal static class EdgeTableReader
{
    private const int PartBytes = 1 << 20, PartsInFlight = 8;

    public static Network Read(Table table, List<string> notices)
    {
        var layout = EdgeLayout.Of(table, notices);
        var ids = new NodeIds();

        // A row of an edge takes at least 4 bytes, however many blank lines there are.
        var edges = new EdgeList(Math.Min(table.Text.AsSpan().Count((byte)'\n'), table.Text.Count / 4) + 1, layout.Weight >= 0);
        var batches = new Batch[PartsInFlight];
        foreach (Table[] parts in layout.Body.Split(PartBytes).Chunk(PartsInFlight))
        {
            Workers.For(parts.Length, part => (batches[part] ??= new()).Parse(parts[part].Rows(), layout));
            Array.ForEach(batches[..parts.Length], batch => batch.AddTo(edges, ids));
        }

        Network network = edges.ToNetwork(ids.Names.Count, ids.Names);
        if (!layout.HasHeader && network.EdgeCount > 1 && network.A.RowIndices(0) is [1] && network.A.RowIndices(1) is [0] && !ids.Names[0].All(char.IsAsciiDigit))
        {
            notices.Add($"{table.Path}: read {Wording.Some([ids.Names[0], ids.Names[1]])} as an edge; if it is a header, write source,target");
        }

        // Only small networks are typed by hand.
        if (network.NodeCount <= 100_000 && ids.Names.GroupBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is { } twins)
        {
            notices.Add($"{table.Path}: ids such as {Wording.Some([.. twins])} differ only in letter case, and were read as different nodes");
        }

        return network;
    }

    public static double Weight(RowReader row, int column) => row.Number(column, "the weight") is var weight && EdgeList.IsWeight(weight)
        ? weight
        : throw row.Fault($"the weight is {Wording.Number(weight)}; {EdgeList.WeightRule}");

    private sealed class Batch
    {
        private readonly List<ulong> keys = [];
        private readonly List<double> weights = [];
        private readonly ArrayBufferWriter<byte> spellings = new();
        private int[] numbers = [];

        [MethodImpl(Blas.Hot)]
        public void Parse(RowReader row, EdgeLayout layout)
        {
            keys.Clear();
            weights.Clear();
            spellings.ResetWrittenCount();
            while (row.Next())
            {
                ReadOnlySpan<byte> source = row[layout.Source], target = row[layout.Target];
                if (source.IsEmpty || target.IsEmpty || row.Count > layout.Width)
                {
                    throw Misshapen(row, layout);
                }

                Add(source);
                Add(target);
                if (layout.Weight >= 0)
                {
                    weights.Add(Weight(row, layout.Weight));
                }
            }
        }

        [MethodImpl(Blas.Hot)]
        public void AddTo(EdgeList edges, NodeIds ids)
        {
            numbers = numbers.Length >= keys.Count ? numbers : new int[keys.Capacity];
            ids.Number(CollectionsMarshal.AsSpan(keys), spellings.WrittenSpan, numbers);
            for (int edge = 0; edge < keys.Count / 2; edge++)
            {
                edges.Add(numbers[2 * edge], numbers[(2 * edge) + 1], weights.Count > 0 ? weights[edge] : 1);
            }
        }

        private static InputException Misshapen(RowReader row, EdgeLayout layout) => row.Fault(row.Count > layout.Width
            ? $"this row has {row.Count} fields; the first has {layout.Width}"
            : $"this edge has no {(row[layout.Source].IsEmpty ? "source" : "target")}");

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add(ReadOnlySpan<byte> id)
        {
            keys.Add(NodeIds.KeyOf(id));
            if (id.Length > 8)
            {
                spellings.Write(id);
            }
        }
    }
}
