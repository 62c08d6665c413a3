namespace Ssvh.Core.Topics;

/// <summary>The matrix diag(words) (Y − mN′) diag(documents), never formed. m is the centre scaled to sum to 1, or 0 if there is none.</summary>
internal sealed class ScaledCounts(Corpus corpus, double[] words, double[] documents, double[]? centre)
{
    private readonly double[] mean = centre?.Scaled(1 / Blas.Sum(centre)) ?? new double[words.Length];

    /// <summary>The transpose times a block.</summary>
    public Dense ToDocuments(Dense block) => Centred(corpus.ByDocument, corpus.Lengths, mean, block.ScaleRows(words)).ScaleRows(documents);

    /// <summary>The leading left singular vectors, with their squared singular values.</summary>
    public BlockLanczos.Result LeftVectors(int count, Effort effort, CancellationToken cancellation) => BlockLanczos.Solve(
        block => ToWords(ToDocuments(block)), words.Length, count, BlockLanczos.Order.LargestValue, effort.Tolerance, effort.MostProducts, cancellation);

    private static Dense Centred(SparseMatrix counts, double[] left, double[] right, Dense block)
    {
        Dense product = counts.Times(block);
        double[] shares = block.TransposeTimes(right);
        for (int j = 0; j < shares.Length; j++)
        {
            Blas.Add(-shares[j], left, product.Column(j));
        }

        return product;
    }

    private Dense ToWords(Dense block) => Centred(corpus.ByWord, mean, corpus.Lengths, block.ScaleRows(documents)).ScaleRows(words);
}
