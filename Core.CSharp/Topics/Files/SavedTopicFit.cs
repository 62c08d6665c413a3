using System.Text.Json;
using Ssvh.Core.Fits;

namespace Ssvh.Core.Topics;

/// <summary>Scores new documents with saved topics.</summary>
internal sealed class SavedTopicFit : SavedFit
{
    private readonly TopicModel model;
    private readonly string[]? stopWords;

    public SavedTopicFit(JsonElement description, string folder)
        : base(description, folder)
    {
        model = TopicTable.Read(Path.Combine(folder, TopicFitFiles.Topics));
        if (FitJson.Find(description.GetProperty("model"), "stop_words") is { } words)
        {
            stopWords = FitJson.Texts(words);
        }
    }

    public override IReadOnlyList<string> Outputs => ["documents"];

    internal override PredictedTable Apply(string path, PredictOptions options, CancellationToken cancellation)
    {
        var counting = new CorpusOptions
        {
            VocabularyPath = options.VocabularyPath,
            TextColumn = options.TextColumn,
            StopWords = stopWords,
            Table = options.Table,
        };
        Corpus corpus = CorpusReader.ReadFor(model, path, counting, cancellation);
        DocumentScores scores = model.Predict(corpus, cancellation);
        return new(scores.Ids, scores.Gamma, [.. corpus.Notices, .. scores.Warnings]);
    }
}
