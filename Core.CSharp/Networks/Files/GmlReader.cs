using System.Net;
using System.Text;
using Ssvh.Core.Files;

namespace Ssvh.Core.Networks;

/// <summary>Reads the first graph of a GML file. Nodes are named by their <c>id</c>, and an edge's <c>weight</c> or <c>value</c> is its weight.</summary>
internal ref struct GmlReader(ReadOnlySpan<byte> text, string path)
{
    private readonly ReadOnlySpan<byte> text = text;
    private int at;

    /// <summary>Whether a line near the top opens a graph.</summary>
    public static bool Recognises(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> top = text[..Math.Min(text.Length, 1 << 16)];
        foreach (Range line in top.Split((byte)'\n'))
        {
            ReadOnlySpan<byte> rest = top[line.Start..].TrimStart(" \t"u8);
            if (rest.StartsWith("graph"u8) && rest[5..].TrimStart(" \t\n"u8) is [(byte)'[', ..])
            {
                return true;
            }
        }

        return false;
    }

    public Network Read(List<string> notices)
    {
        while (!Token().SequenceEqual("graph"u8))
        {
            Skip(Token());
        }

        var ids = new NodeIds();
        var declared = new HashSet<int>();
        var edges = new List<(int Source, int Target, double? Weight, int Offset)>();
        var labels = new Dictionary<int, string>();
        Open(Token());
        for (ReadOnlySpan<byte> key; (key = Token()) is not [(byte)']'];)
        {
            int offset = at;
            if (key.SequenceEqual("node"u8))
            {
                Item node = ReadItem(ids, "id"u8, default);
                if (node.Label is { Length: > 0 } label)
                {
                    labels[node.First] = label;
                }

                if (node.First < 0 || !declared.Add(node.First))
                {
                    throw Fault(node.First < 0 ? "this node has no id" : $"id {Wording.Quote(ids.Names[node.First])} is declared twice", offset);
                }
            }
            else if (key.SequenceEqual("edge"u8))
            {
                Item edge = ReadItem(ids, "source"u8, "target"u8);
                edges.Add(edge.First >= 0 && edge.Second >= 0 ? (edge.First, edge.Second, edge.Weight, offset) : throw Fault("this edge needs a source and a target", offset));
            }
            else
            {
                Skip(Token());
            }
        }

        var list = new EdgeList(edges.Count, edges.Exists(edge => edge.Weight is not null));
        foreach ((int source, int target, double? weight, int offset) in edges)
        {
            int doubtful = declared.Contains(source) ? target : source;
            list.Add(source, target, declared.Contains(doubtful) ? weight ?? 1 : throw Fault($"no node has the id {Wording.Quote(ids.Names[doubtful])}", offset));
        }

        Network network = list.ToNetwork(ids.Names.Count, ids.Names);
        if (labels.Any(label => label.Value != ids.Names[label.Key]))
        {
            notices.Add($"{path}: nodes are named by their GML id, unless the labels file names them by their GML label");
            bool distinct = labels.Values.Distinct().Count() == ids.Names.Count;
            network.OtherIds = distinct ? [.. labels.OrderBy(label => label.Key).Select(label => label.Value)] : null;
        }

        return network;
    }

    private static ReadOnlySpan<byte> Unquoted(ReadOnlySpan<byte> token) => token is [(byte)'"', .. var inside, _] ? inside : token;

    // A node has one id among its attributes, and an edge two.
    private Item ReadItem(NodeIds ids, ReadOnlySpan<byte> firstKey, ReadOnlySpan<byte> secondKey)
    {
        var item = new Item(-1, -1, null, null);
        Open(Token());
        for (ReadOnlySpan<byte> key; (key = Token()) is not [(byte)']'];)
        {
            ReadOnlySpan<byte> token = Token(), value = Unquoted(token);
            Skip(token);
            if (key.SequenceEqual(firstKey) || key.SequenceEqual(secondKey))
            {
                int node = value.Length is > 0 and < Limits.LineBytes && token is not [(byte)'['] ? ids.Number(value) : throw Fault("an id is needed here", at);
                item = key.SequenceEqual(firstKey) ? item with { First = node } : item with { Second = node };
            }
            else if (!secondKey.IsEmpty && (key.SequenceEqual("weight"u8) || (key.SequenceEqual("value"u8) && item.Weight is null)))
            {
                item = NumberText.Parse(value, out double weight, out _) && EdgeList.IsWeight(weight)
                    ? item with { Weight = weight }
                    : throw Fault($"the weight is {Wording.Quote(Encoding.UTF8.GetString(value))}; {EdgeList.WeightRule}", at);
            }
            else if (secondKey.IsEmpty && key.SequenceEqual("label"u8))
            {
                item = item with { Label = WebUtility.HtmlDecode(Encoding.UTF8.GetString(value)) };
            }
        }

        return item;
    }

    private readonly void Open(ReadOnlySpan<byte> token)
    {
        if (token is not [(byte)'['])
        {
            throw Fault($"found {Wording.Quote(Encoding.UTF8.GetString(token))} where [ is needed", at);
        }
    }

    // Passes over the rest of a value that starts with the token.
    private void Skip(ReadOnlySpan<byte> token)
    {
        for (int depth = token is [(byte)']'] ? throw Fault("a key here has no value", at) : token is [(byte)'['] ? 1 : 0; depth > 0;)
        {
            depth += Token() switch { [(byte)'['] => 1, [(byte)']'] => -1, _ => 0 };
        }
    }

    private ReadOnlySpan<byte> Token()
    {
        for (bool comment = false; at < text.Length && (comment || text[at] is <= (byte)' ' or (byte)'#'); at++)
        {
            comment = text[at] == '#' || (comment && text[at] != '\n');
        }

        ReadOnlySpan<byte> rest = at < text.Length ? text[at..] : throw Fault("the file ends before its graph does", at);
        int length = rest[0] switch
        {
            (byte)'[' or (byte)']' => 1,
            (byte)'"' => rest[1..].IndexOf((byte)'"') is >= 0 and int close ? close + 2 : throw Fault("a quote opens here and never closes", at),
            _ => rest.IndexOfAny(" \t\n[]"u8) is >= 0 and int end ? end : rest.Length,
        };
        at += length;
        return rest[..length];
    }

    private readonly InputException Fault(string cause, int offset) => new(cause, path, text[..offset].Count((byte)'\n') + 1);

    private readonly record struct Item(int First, int Second, double? Weight, string? Label);
}
