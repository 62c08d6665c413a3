using Ssvh.Core.Files;
using Ssvh.Core.Fits;

namespace Ssvh.Core.Networks;

/// <summary>How a network and its labels are read.</summary>
public sealed record NetworkOptions : DataOptions;

/// <summary>A network's file, joined to its nodes' labels if there are any.</summary>
public sealed class NetworkData : FitData
{
    private NetworkData(string path, Network network, LabelTable? labels, NetworkOptions options)
    {
        int k = options.ClassCount(labels);
        EdgesPath = path;
        LabelsPath = labels?.Path;
        Input = labels is null ? new NetworkInput(network, k) : NetworkInput.Of(network, labels);
        Classes = labels?.Classes ?? Wording.Numbered("community", k);
        Warnings = [.. network.Notices.Union(labels?.Notices ?? [])];
    }

    /// <summary>The network, with its nodes' ids.</summary>
    public Network Network => Input.Network;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Classes { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings { get; }

    internal string EdgesPath { get; }

    internal string? LabelsPath { get; }

    internal NetworkInput Input { get; }

    internal override IEnumerable<string?> Paths => [EdgesPath, LabelsPath];

    /// <summary>Reads the files that <c>ssvh network</c> takes. Without labels, the options must give K.</summary>
    /// <exception cref="InputException">A file cannot be read, or the labels do not suit the network.</exception>
    public static NetworkData Read(string edges, string? labels = null, NetworkOptions? options = null)
    {
        FitProgress.Report("reading the network");
        options ??= new();
        LabelTable? labelTable = labels is null ? null : LabelTable.Read(labels, options.Table);
        return new(edges, Network.Read(edges, options.Table), labelTable, options);
    }
}
