namespace Ssvh.Core.VertexHunting;

/// <summary>What a label that names a class says of a point.</summary>
public enum LabelMeaning
{
    /// <summary>The label <c>a</c> says that the point is all a.</summary>
    Pure,

    /// <summary>The label <c>a</c> says that a has the largest share, and <c>a&gt;b</c> that a's share exceeds b's.</summary>
    Order,
}
