using Ssvh.Core.Files;

namespace Ssvh.Core.Networks;

/// <summary>Matches a labels file to a network's nodes.</summary>
internal static class NodeLabels
{
    public static NetworkInput Join(Network network, LabelTable labels)
    {
        if (network.OtherIds is { } others && others.Intersect(labels.Ids).Count() is > 0 and int matches && matches >= network.Ids.Intersect(labels.Ids).Count())
        {
            network = network.Renamed(others);
        }

        Dictionary<string, int> nodes = labels.Ids.ToDictionary(id => id, _ => -1);
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (nodes.ContainsKey(network.Ids[node]))
            {
                nodes[network.Ids[node]] = node;
            }
        }

        (int[] rows, Dense found, string[] missing) = labels.Match(id => nodes[id]);
        string absent = $"the network lacks {Wording.Count(missing.Length, "labelled id")}: {Wording.Some(missing)}";
        return Array.IndexOf(found.ColumnSums(), 0) is >= 0 and int empty && missing.Length > 0
            ? throw new InputException(
                $"class {Wording.Quote(labels.Classes[empty])} has no labelled node, as {absent}. Its ids are like {Wording.Some([.. network.Ids.Take(3)])}", labels.Path)
            : new(network, found.ToMatrix(), rows, labels.Classes) { Warnings = missing.Length == 0 ? [] : [$"{labels.Path}: {absent}"] };
    }
}
