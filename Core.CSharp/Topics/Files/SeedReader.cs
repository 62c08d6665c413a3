using System.Text;
using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>Reads seeds from YAML, as <c>topic: [words]</c> or <c>topic: {word: weight}</c>, or from a labels table with words as ids.</summary>
public static class SeedReader
{
    private const string Layout = "each topic needs a line such as 'sport: [match, coach]' or 'sport: {match: 1, win: 0.5}'";

    /// <summary>Reads a file, which may be gzipped. It is a table if it is named as one, or if its first line has no key.</summary>
    /// <exception cref="InputException">The file cannot be read as seeds.</exception>
    public static SeedWords Read(string path) => Read(path, new TableOptions());

    internal static SeedWords Read(string path, TableOptions options)
    {
        List<string> notices = [];
        byte[] bytes = InputFile.ReadBytes(path);
        string extension = TextSources.Extension(path);
        if (extension is ".csv" or ".tsv" || Workbook.Recognises(bytes))
        {
            return FromTable(Table.Of(bytes, path, notices), notices);
        }

        ArraySegment<byte> text = InputFile.ToUtf8(bytes, path, notices);
        return extension is ".yaml" or ".yml" or ".json" || OpensLikeYaml(text)
            ? FromYaml(Yaml.OfText(text, path), path, notices)
            : FromTable(Table.OfText(text, path, notices), notices);
    }

    private static bool OpensLikeYaml(ReadOnlySpan<byte> text) =>
        Encoding.UTF8.GetString(text[..Math.Min(text.Length, 1 << 14)]).Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .FirstOrDefault(line => line[0] != '#') is { } first && (first[0] is '{' or '-' || first.Contains(':'));

    private static SeedWords FromTable(Table table, List<string> notices) => FromNamedColumns(table, notices) ?? FromLabels(table, notices);

    // The layouts that a labels table lacks: a column of weights, or the topic before the word.
    private static SeedWords? FromNamedColumns(Table table, List<string> notices)
    {
        RowReader row = table.Rows();
        string[] header = row.Next() ? row.Texts() : [];
        (int word, int topic, int weight) = (Table.Column(header, "word"), Table.Column(header, "topic"), Table.Column(header, "weight"));
        if (word < 0 || topic < 0 || (weight < 0 && word < topic))
        {
            return null;
        }

        List<Seed> seeds = [];
        while (row.Next())
        {
            double value = weight < 0 || row[weight].IsEmpty ? 1 : row.Number(weight, "the weight");
            if (row[word].IsEmpty || row[topic].IsEmpty || value is < 0 or >= 1e15)
            {
                throw row.Fault("a seed needs a word, a topic, and a weight that is not negative");
            }

            seeds.AddRange(value > 0 ? [new(row.Text(topic), row.Text(word), value)] : []);
        }

        notices.AddRange(LabelReader.LookAlikes(seeds.Select(seed => seed.Topic).Distinct(), table.Path));
        return seeds.Count > 0 ? new(seeds, null) { Notices = notices } : throw new InputException("has a header and no seeds", table.Path);
    }

    private static SeedWords FromLabels(Table table, List<string> notices)
    {
        LabelTable labels = LabelReader.Read(table, notices, shareRepeats: true);
        return new([.. labels.Ids.SelectMany((word, row) => labels.Classes.Select((topic, column) => new Seed(topic, word, labels.Pi[row, column])))], [.. labels.Classes])
        {
            Notices = labels.Notices,
        };
    }

    private static SeedWords FromYaml(YamlNode root, string path, List<string> notices)
    {
        if (root is not YamlMap { Entries.Count: > 0 } map)
        {
            throw new InputException($"holds no topics; {Layout}", path, root.Line);
        }

        (List<Seed> seeds, Dictionary<string, int> lines) = ([], []);
        foreach ((YamlText topic, YamlNode value) in map.Entries)
        {
            int before = seeds.Count;
            AddSeeds(topic.Text, value, path, seeds);
            string? fault = topic.Text.Length == 0 ? "this topic has no name"
                : !lines.TryAdd(topic.Text, topic.Line) ? $"topic {Wording.Quote(topic.Text)} is also on line {lines[topic.Text]}"
                : lines.Count > Limits.Classes ? $"this topic is past the limit of {Limits.Classes}"
                : seeds.Count == before ? $"topic {Wording.Quote(topic.Text)} has no seeds; {Layout}"
                : null;
            if (fault is not null)
            {
                throw new InputException(fault, path, topic.Line);
            }
        }

        return new(seeds, null) { Notices = notices };
    }

    private static void AddSeeds(string topic, YamlNode node, string path, List<Seed> seeds)
    {
        switch (node)
        {
            // Without brackets, YAML reads "match, coach" as one text.
            case YamlText text:
                foreach (string pattern in text.Text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
                {
                    seeds.Add(new(topic, pattern));
                }

                break;
            case YamlList list:
                foreach (YamlNode item in list.Items)
                {
                    AddSeeds(topic, item, path, seeds);
                }

                break;
            case YamlMap map:
                foreach ((YamlText word, YamlNode value) in map.Entries)
                {
                    double weight = Weight(word, value, path);
                    seeds.AddRange(weight > 0 ? [new(topic, word.Text, weight)] : []);
                }

                break;
        }
    }

    private static double Weight(YamlText word, YamlNode value, string path) => value switch
    {
        YamlText { Text: "" } when word.Text.All(char.IsAsciiDigit) =>
            throw new InputException($"{Wording.Quote(word.Text)} has no weight; write weights with a decimal point, as 0.5", path, word.Line),
        YamlText { Text: "" } => 1,
        YamlText text when NumberText.Parse(Encoding.UTF8.GetBytes(text.Text), out double weight, out _) && weight is >= 0 and < 1e15 => weight,
        _ => throw new InputException($"the weight of {Wording.Quote(word.Text)} must be a number that is not negative; {Layout}", path, value.Line),
    };
}
