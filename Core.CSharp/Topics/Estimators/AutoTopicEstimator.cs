namespace Ssvh.Core.Topics;

/// <summary>
/// The default: Algorithm 3, then EM on the pLSI likelihood with the seeds' loadings held. EM runs to convergence
/// unless every topic is seeded and the corpus has more themes than topics. The likelihood would then spend the small
/// topics on splitting the large ones, so the seed-guided start is only polished. A sweep costs O(K) for each count
/// that is not zero. This estimator is not in the paper.
/// </summary>
public sealed record AutoTopicEstimator : ITopicEstimator
{
    private const int PolishingSweeps = 2, FewestTrialSweeps = 6, MostTrialSweeps = 30;

    // Counts times topics times sweeps for one trial. A large corpus shows the better start in fewer sweeps.
    private const double TrialWork = 2e9;

    /// <summary>The limit on sweeps through the corpus.</summary>
    public int MostSweeps { get; init; } = 1000;

    /// <inheritdoc/>
    public TopicFit Fit(TopicProblem problem, CancellationToken cancellation = default)
    {
        InputException.ThrowUnless(MostSweeps > 0, $"received {MostSweeps} sweeps; at least 1 is needed");
        List<string> warnings = [.. problem.Warnings];
        if (problem.SeededTopics < problem.K)
        {
            // The refinement itself sets the seeds' rows. Unseeded topics need a faint lead to tell them apart.
            Start spectral = Start.From(problem, TopicProjection.Regularised, cancellation);
            var faint = new Start("nearly equal topics", Start.Blend(problem, spectral.Topics, topic => topic < problem.SeededTopics ? 0 : 0.05), spectral.Words);
            TopicFit fit = Converge(problem, [Trial(problem, spectral, cancellation), Trial(problem, faint, cancellation)], warnings, cancellation);
            return AllAlike(fit.Model.A) ? Unrefined(problem, cancellation) : fit;
        }

        Start guided = Try(problem, TopicProjection.SeedGuided, warnings, cancellation)
            ?? new("the seeds alone", Start.Blend(problem, new Dense(problem.Corpus.WordCounts.Length, problem.K), _ => 0), null);
        if (guided.Words is not null && SingularDirections.SurplusStructure(problem, cancellation) is > 1 and var surplus)
        {
            var polish = new TopicRefinement(problem, guided.Topics, cancellation);
            polish.Run(Math.Min(PolishingSweeps, MostSweeps), cancellation);
            return Result(problem, guided, polish, warnings) with
            {
                Reason = $"the corpus has more themes than K = {problem.K} (the next singular value is {Wording.Number(surplus)} times the noise), "
                    + $"so {guided.Name} was only polished, to keep the topics near their seeds",
            };
        }

        // Slow convergence means weak seeds, and then singular vectors may know better.
        Attempt first = Trial(problem, guided, cancellation);
        Start? other = first.Run.Converged ? null : Try(problem, TopicProjection.Regularised, warnings, cancellation);
        return Converge(problem, other is null ? [first] : [first, Trial(problem, other, cancellation)], warnings, cancellation);
    }

    // Whether every topic is within 0.1 of their mean in total variation.
    private static bool AllAlike(Dense topics) => Array.TrueForAll(topics.Transpose().Centred().Map(Math.Abs).RowSums(), distance => distance < 0.2);

    private static TopicFit Unrefined(TopicProblem problem, CancellationToken cancellation)
    {
        TopicFit fit = new Algorithm3 { Projection = TopicProjection.Regularised }.Fit(problem, cancellation);
        return fit with { Warnings = [.. fit.Warnings, "EM found no support for distinct topics, as in a very small corpus, so these are Algorithm 3's alone and may be noise"] };
    }

    private static Start? Try(TopicProblem problem, TopicProjection projection, List<string> warnings, CancellationToken cancellation)
    {
        try
        {
            return Start.From(problem, projection, cancellation);
        }
        catch (InputException fault)
        {
            warnings.Add($"the {projection.Name} projection gave no start: {fault.Cause}");
            return null;
        }
    }

    private static TopicFit Result(TopicProblem problem, Start start, TopicRefinement run, List<string> warnings) => new("auto", problem, run.Topics())
    {
        Embedding = start.Words is { } words ? new(words, words.VerticesOf(run.Weights()), null) : null,
        Iterations = run.Sweeps,
        Warnings = warnings,
    };

    private Attempt Trial(TopicProblem problem, Start start, CancellationToken cancellation)
    {
        problem.Corpus.ReleaseScratch();
        var run = new TopicRefinement(problem, start.Topics, cancellation);
        int sweeps = (int)Math.Clamp(TrialWork / problem.Corpus.ByDocument.Count / problem.K, FewestTrialSweeps, MostTrialSweeps);
        run.Run(Math.Min(sweeps, MostSweeps), cancellation);
        return new(start, run, run.Score());
    }

    private TopicFit Converge(TopicProblem problem, Attempt[] attempts, List<string> warnings, CancellationToken cancellation)
    {
        (Start start, TopicRefinement run, _) = attempts.MaxBy(attempt => attempt.Score)!;
        run.Run(MostSweeps, cancellation);
        warnings.AddRange(run.Converged ? [] : ["auto reached its limit of sweeps before it converged"]);
        IEnumerable<string> gains = attempts.Select(attempt => $"{Wording.Number(attempt.Score)} from {attempt.Start.Name}");
        return Result(problem, start, run, warnings) with
        {
            Converged = run.Converged,
            Reason = $"EM ran from {start.Name}; in trial runs, a left-out word gained a log likelihood of {string.Join(" and ", gains)}",
        };
    }

    private sealed record Attempt(Start Start, TopicRefinement Run, double Score);

    private sealed record Start(string Name, Dense Topics, ProjectedWords? Words)
    {
        // A start need only be near, so Algorithm 3's warnings on its own accuracy are not passed on.
        public static Start From(TopicProblem problem, TopicProjection projection, CancellationToken cancellation)
        {
            TopicFit fit = new Algorithm3 { Projection = projection }.Fit(problem, Effort.Rough, cancellation);
            return new($"Algorithm 3 on the {projection.Name} projection", Blend(problem, fit.Model.A, _ => 0.99), fit.Embedding?.Projected);
        }

        // A share of the corpus's own frequencies lets EM move a word to a topic that the start denied it.
        public static Dense Blend(TopicProblem problem, Dense topics, Func<int, double> trust)
        {
            Dense blend = topics.ScaleColumns(Vectors.Build(problem.K, trust));
            for (int topic = 0; topic < problem.K; topic++)
            {
                Blas.Add((1 - trust(topic)) / problem.Corpus.TotalCount, problem.Corpus.WordCounts, blend.Column(topic));
            }

            return blend;
        }
    }
}
