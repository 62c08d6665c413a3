using System.Text.Json;
using System.Text.Json.Nodes;
using Ssvh.Core.Topics;

namespace Ssvh.Cli;

internal static class TopicsCommand
{
    public const string Kind = "topics";
    private const string Topics = "topics.csv";
    private static readonly Argument<string> Corpus = new("CORPUS") { Description = "A document a line, a folder, a table with a text column, or counts" };
    private static readonly Option<string?> Seeds = Commands.Text("--seeds", "FILE", "Keywords for each topic, as YAML or a labels table");
    private static readonly Option<int?> MinCount = Commands.Count("--min-count", "Leave out rarer words", low: 0);
    private static readonly Option<double?> MaxShare = new("--max-share") { HelpName = "X", Description = "Leave out words in more than this share of documents" };
    private static readonly Option<string?> StopWords = Commands.Text("--stop-words", "FILE|none", "Words to leave out; by default English ones");

    public static Option<string?> Vocabulary { get; } = Commands.Text("--vocab", "FILE", "The words that a file of counts refers to, one a line");

    public static Option<string?> TextColumn { get; } = Commands.Text("--text-column", "NAME", "The column that holds a table's text");

    public static Command Create() => Commands.Define(
        Kind,
        "Find named topics in a corpus from a few keywords.",
        "ssvh topics corpus.txt --seeds seeds.yaml --out runs/topics",
        [Corpus, Seeds, Vocabulary, FitOptions.K, FitOptions.Method, FitOptions.MethodOptions, TextColumn, MinCount, MaxShare, StopWords, FitOptions.Out],
        Run);

    /// <summary>Reads a saved fit, and returns its scoring of new documents.</summary>
    public static Func<string, Prediction> Load(JsonElement fit, string folder, ParseResult parsed, CancellationToken cancellation)
    {
        TopicModel model = TopicTable.Read(Path.Combine(folder, Topics));
        JsonElement stopWords = fit.GetProperty("model").GetProperty("stop_words");
        var options = new CorpusOptions
        {
            VocabularyPath = parsed.GetValue(Vocabulary),
            TextColumn = parsed.GetValue(TextColumn),
            StopWords = stopWords.ValueKind == JsonValueKind.Null ? null : SavedFit.Texts(stopWords),
        };
        return path =>
        {
            Corpus corpus = CorpusReader.ReadFor(model, path, options, cancellation);
            DocumentScores scores = model.Predict(corpus, cancellation);
            return new(scores.Ids, model.TopicNames, scores.Gamma, [.. corpus.Notices, .. scores.Warnings]);
        };
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        (string path, string? seedsPath, string? stopWords) = (parsed.GetRequiredValue(Corpus), parsed.GetValue(Seeds), parsed.GetValue(StopWords));
        var saved = new SavedFit(Kind, parsed, path, seedsPath, parsed.GetValue(Vocabulary), stopWords);
        Choose.Chosen<TopicProblem, TopicFit> method = FitOptions.ChooseMethod<TopicProblem, TopicFit>(parsed);
        int? k = parsed.GetValue(FitOptions.K);
        InputException.ThrowUnless(seedsPath is not null || k is not null, "give --seeds FILE, or the number of topics with -k");
        SeedWords? seeds = seedsPath is null ? null : SeedReader.Read(seedsPath);
        var options = new CorpusOptions
        {
            VocabularyPath = parsed.GetValue(Vocabulary),
            TextColumn = parsed.GetValue(TextColumn),
            MinCount = parsed.GetValue(MinCount),
            MaxShare = parsed.GetValue(MaxShare) ?? 1,
            StopWords = stopWords is null ? null : stopWords == "none" ? [] : CorpusOptions.ReadStopWords(stopWords),
        };
        Corpus corpus = CorpusReader.Read(path, seeds, options, cancellation);
        saved.Warn([.. corpus.Notices, .. seeds?.Notices ?? []]);
        TopicProblem problem = seeds is null ? new(corpus, k!.Value) : new(corpus, seeds, k ?? seeds.Topics.Count);
        TopicFit fit = method.Fit(problem, cancellation);
        DocumentScores documents = fit.Documents(cancellation);
        saved.Warn([.. fit.Warnings, .. documents.Warnings]);

        saved.RecordMethod(method);
        (saved.Settings["corpus"], saved.Settings["seeds"]) = (path, seedsPath);
        Describe(saved, options, problem, fit);
        IReadOnlyList<TopicSummary> summaries = TopicSummary.Of(problem, fit, cancellation: cancellation);
        saved.Begin();
        TopicTable.Write(saved.Folder.Output(Topics), fit.Model);
        CsvWriter.WriteMatrix(saved.Folder.Output("documents.csv"), ["id", .. problem.TopicNames], documents.Ids, documents.Gamma);
        saved.WriteUninformed(documents.Empty.Count, row => (documents.Ids[documents.Empty[row]], "no word of the vocabulary"));
        Output.Block(TopicReport.write(saved.Folder, new(Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), summaries, saved.Diagnostics, saved.Warnings)));
        saved.Finish(problem.TopicNames);
        return Commands.Done;
    }

    private static void Describe(SavedFit saved, CorpusOptions options, TopicProblem problem, TopicFit fit)
    {
        (JsonObject settings, JsonObject facts) = (saved.Settings, saved.Diagnostics);
        (settings["k"], settings["vocab"], settings["text_column"]) = (problem.K, options.VocabularyPath, options.TextColumn);
        (settings["min_count"], settings["max_share"]) = (options.MinCount, options.MaxShare);
        (facts["method"], facts["reason"], facts["documents"]) = (fit.Method, fit.Reason, problem.Corpus.DocumentIds.Count);
        (facts["words"], facts["seeds"]) = (problem.Corpus.Vocabulary.Count, problem.Seeds.Length);
        (facts["iterations"], facts["converged"]) = (fit.Iterations, fit.Converged);
        saved.Model["stop_words"] = options.StopWords is { } words ? SavedFit.Array(words) : null;
    }
}
