namespace Ssvh.Core.Topics;

/// <summary>
/// A recipe for pLSI models. Words follow Zipf's law, and each word's loading is a Dirichlet draw unless it is an anchor.
/// The words are named w1, w2 and so on, commonest first, and the topics topic1, topic2 and so on.
/// </summary>
public sealed record PlsiDesign
{
    /// <summary>n.</summary>
    public int Documents { get; init; } = 1000;

    /// <summary>p.</summary>
    public int Words { get; init; } = 1000;

    /// <summary>The number of topics.</summary>
    public int K { get; init; } = 3;

    /// <summary>The number of words in each document.</summary>
    public int Length { get; init; } = 100;

    /// <summary>How many words each topic has to itself. They are drawn from the commoner half of the vocabulary.</summary>
    public int Anchors { get; init; } = 5;

    /// <summary>The Dirichlet parameter of a word's loading on each topic; smaller values give more distinct topics.</summary>
    public double WordConcentration { get; init; } = 0.3;

    /// <summary>The mean Dirichlet parameter of a document's weight on each topic; by default 1/K.</summary>
    public double? DocumentConcentration { get; init; }

    /// <summary>The expected share of the first topic over that of the last.</summary>
    public double Imbalance { get; init; } = 1;

    private double Concentration => DocumentConcentration ?? 1.0 / K;

    /// <summary>Draws A and Γ.</summary>
    /// <exception cref="InputException">A setting is out of range.</exception>
    public PlsiModel Draw(RandomSource random)
    {
        Check();
        Dense loadings = random.Dirichlet(Words, Vectors.Filled(K, WordConcentration));
        int[] anchors = random.Choose(Anchors * K, Math.Max(Anchors * K, Words / 2));
        for (int anchor = 0; anchor < anchors.Length; anchor++)
        {
            loadings.SetRow(anchors[anchor], Vectors.Build(K, topic => topic == anchor % K ? 1 : 0));
        }

        // The offset flattens the head of the law, as removing stop words does.
        Dense topics = loadings.ScaleRows(Vectors.Build(Words, rank => 1.0 / (rank + 20)));
        double[] sizes = Vectors.Build(K, topic => Math.Pow(Imbalance, -topic / (K - 1.0)));
        var model = new TopicModel(Wording.Numbered("topic", K), Wording.Numbered("w", Words), topics);
        return new(model, random.Dirichlet(Documents, sizes.Scaled(K * Concentration / Blas.Sum(sizes))).ToMatrix(), [.. Enumerable.Repeat(Length, Documents)]);
    }

    internal void Check()
    {
        Limits.CheckClasses(K);
        Limits.CheckMatrix(Math.Max(Documents, Words), K);
        InputException.ThrowUnless(Documents >= K && Words >= K, $"received {Documents} documents and {Words} words; K = {K} topics need at least {K} of each");
        InputException.ThrowUnless(Length > 0, $"received documents of {Length} words; at least 1 is needed");
        InputException.ThrowUnless(Anchors >= 0 && Anchors <= Words / K, $"received {Anchors} anchor words a topic; {Words} words allow from 0 to {Words / K}");
        InputException.ThrowUnless(
            WordConcentration > 0 && Concentration > 0 && Imbalance >= 1 && double.IsFinite(WordConcentration + Concentration + Imbalance),
            "the concentrations must be positive and finite, and the imbalance finite and at least 1");
    }
}
