using Ssvh.Core.Files;

namespace Ssvh.Core.Topics;

/// <summary>A model as a CSV file: <c>word</c>, then a column for each topic.</summary>
public static class TopicTable
{
    /// <summary>Writes the table atomically, with numbers that round-trip.</summary>
    public static void Write(string path, TopicModel model) => CsvWriter.WriteMatrix(path, ["word", .. model.TopicNames], model.Vocabulary, model.A);

    /// <summary>Reads the table. The first row is always the header, so topics may be named by numbers.</summary>
    /// <exception cref="InputException">The file is not such a table.</exception>
    public static TopicModel Read(string path)
    {
        RowReader row = Table.Open(path, []).Rows();
        string[] names = row.Next() && row.Count > 2 ? row.Texts()[1..] : throw new InputException("needs a header of 'word' and at least two topics", path);
        Limits.CheckClasses(names.Length, path);
        (List<string> words, List<double> values) = ([], []);
        while (row.Next())
        {
            words.Add(row.Count == names.Length + 1 ? row.Text(0) : throw row.Fault($"this row has {row.Count} fields; the header has {names.Length + 1}"));
            for (int topic = 1; topic <= names.Length; topic++)
            {
                values.Add(row.Number(topic, "a probability"));
            }
        }

        try
        {
            return new(names, words, new Dense(names.Length, words.Count, [.. values]).Transpose().ToMatrix());
        }
        catch (InputException fault)
        {
            throw new InputException(fault.Cause, path);
        }
    }
}
