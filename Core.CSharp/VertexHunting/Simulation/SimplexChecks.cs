namespace Ssvh.Core.VertexHunting;

/// <summary>The ways in which a simulation's settings can contradict each other.</summary>
internal static class SimplexChecks
{
    public static List<string> Problems(SimplexModel model)
    {
        List<string> problems = [];
        CheckSizes(model, problems);
        CheckLevels(model, problems);
        CheckOwnValues(model, problems);
        return problems;
    }

    private static void CheckSizes(SimplexModel model, List<string> problems)
    {
        int k = model.K;
        if (k is < 2 or > Limits.Classes)
        {
            problems.Add($"k is {k}; it must be from 2 to {Limits.Classes}");
        }

        if (model.D < k - 1)
        {
            problems.Add($"d is {model.D}; k = {k} needs at least {k - 1}");
        }

        if (model.Points < k || (long)model.Points * Math.Max(model.D, k) > Limits.MatrixCells)
        {
            problems.Add($"n is {model.Points}; it must be at least k, and n × d at most {Limits.MatrixCells}");
        }

        WeightSampler.PlacedPoints placed = WeightSampler.Placed(model);
        int placedLabels = placed.NearlyPure + placed.Central;
        if (model.Labelled < placedLabels || (model.Labelled < k && model.Labelled != 0))
        {
            problems.Add($"{model.Labelled} points are labelled; k = {k} with these weights needs at least {Math.Max(k, placedLabels)}");
        }

        if (model.Labelled > model.Points - placed.Pure)
        {
            problems.Add($"{model.Labelled} points are labelled; n = {model.Points} with these weights allows at most {model.Points - placed.Pure}");
        }
    }

    private static void CheckLevels(SimplexModel model, List<string> problems)
    {
        if (!(model.BRange.Low > 0 && model.BRange.High >= model.BRange.Low))
        {
            problems.Add("the range of b must be positive, with its lower end first");
        }

        if (!(model.Sigma is >= 0 and <= 1e100 && model.LabelNoise is >= 0 and <= 1))
        {
            problems.Add("sigma must not be negative, and the label noise must be from 0 to 1");
        }

        if (!(model.Factors >= 1 && model.FactorShare is >= 0 and <= 1))
        {
            problems.Add("the noise needs at least 1 factor, and the factors' share must be from 0 to 1");
        }
    }

    private static void CheckOwnValues(SimplexModel model, List<string> problems)
    {
        CheckOneForEachClass("b", model.B, model.K, problems);
        CheckOneForEachClass("concentration", model.Concentrations, model.K, problems);
        if (model.Concentrations is not null && model.Weights is WeightDesign.HighDimension or WeightDesign.Disk or WeightDesign.LogisticNormal)
        {
            problems.Add("these weights take no concentration; a list of them needs dirichlet, pure-points or shifted");
        }

        if (model.Vertices is null)
        {
            return;
        }

        var vertices = Dense.Of(model.Vertices);
        if (vertices.Rows != model.K || vertices.Columns != model.D)
        {
            problems.Add($"the vertices are {vertices.Rows}×{vertices.Columns}; k = {model.K} and d = {model.D} need a row for each vertex, of d numbers");
        }
        else if (vertices.FirstNonFinite() is not null)
        {
            problems.Add("a vertex has a coordinate that is NaN or infinite");
        }
        else if (model.K >= 2 && new ThinQr(vertices.ShiftRows(vertices.Row(0), -1).Transpose()).Rank < model.K - 1)
        {
            problems.Add($"the vertices span fewer than k − 1 = {model.K - 1} dimensions, so they form no simplex");
        }
    }

    private static void CheckOneForEachClass(string name, IReadOnlyList<double>? values, int k, List<string> problems)
    {
        if (values is not null && (values.Count != k || !values.All(value => value > 0 && double.IsFinite(value))))
        {
            problems.Add($"{name} is ({string.Join(", ", values.Select(Wording.Number))}); k = {k} needs {k} positive numbers");
        }
    }
}
