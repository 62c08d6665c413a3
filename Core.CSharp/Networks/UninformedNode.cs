namespace Ssvh.Core.Networks;

/// <summary>Why the network says nothing of a node.</summary>
public enum UninformedReason
{
    /// <summary>The node has no edges.</summary>
    Isolated,

    /// <summary>No path joins the node to a labelled one.</summary>
    CutOffFromLabels,

    /// <summary>The method's eigenvectors or diffusion vanish at the node.</summary>
    OutOfReach,
}

/// <summary>A node, numbered from 0, whose membership is only the average label, or equal shares if there are no labels.</summary>
/// <param name="Node">The node's row in the memberships.</param>
/// <param name="Reason">Why nothing better is known.</param>
public readonly record struct UninformedNode(int Node, UninformedReason Reason);
