namespace Ssvh.Core.VertexHunting;

/// <summary>
/// The default: the full fit where the labelled points support it, and otherwise the refined one. The fit's
/// <see cref="VertexFit.Method"/> and <see cref="VertexFit.Reason"/> say which and why. This estimator is not in the paper.
/// </summary>
public sealed record AutoEstimator : IVertexHunter
{
    /// <inheritdoc/>
    public VertexFit Fit(PointCloud cloud, CancellationToken cancellation = default)
    {
        RefinedSolution refined = new RefinedEstimator().Solve(cloud, cancellation);
        (VertexFit full, LabelSupport? support) = FullEstimator.Extend(cloud, refined, cancellation);
        return support is null ? full
            : !support.Holds ? Fallback($"the labelled points contradict the fit to all points ({support})")
            : full.Converged == false ? Fallback("the fit to all points did not converge")
            : full with { Reason = $"the labelled points support the fit to all points ({support})" };

        VertexFit Fallback(string reason) => refined.Fit with { Reason = refined.Fit.Reason is { } more ? $"{reason}; {more}" : reason };
    }
}
