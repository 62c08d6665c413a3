using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Ssvh.Core.Files;

/// <summary>A YAML node with its line. Scalars stay text: what "no" or "1e5" means is for the reader to say.</summary>
internal abstract record YamlNode(int Line);

internal sealed record YamlText(int Line, string Text) : YamlNode(Line);

internal sealed record YamlList(int Line, IReadOnlyList<YamlNode> Items) : YamlNode(Line);

/// <summary>Entries in the file's order. A repeated key is kept, for the reader to report.</summary>
internal sealed record YamlMap(int Line, IReadOnlyList<(YamlText Key, YamlNode Value)> Entries) : YamlNode(Line);

/// <summary>Reads one YAML document into a tree, within limits on size, depth and the growth that aliases cause.</summary>
internal sealed class Yaml
{
    private readonly Dictionary<string, (YamlNode Node, int Size)> anchors = [];
    private readonly Parser parser;
    private readonly string path;
    private int nodes;

    private Yaml(string text, string path) => (parser, this.path) = (new Parser(new StringReader(text)), path);

    public static YamlNode Read(string path, ICollection<string> notices) => OfText(InputFile.ReadUtf8(path, notices), path);

    public static YamlNode OfText(ReadOnlySpan<byte> text, string path) => text.Length <= Limits.YamlBytes
        ? Parse(Encoding.UTF8.GetString(text), path)
        : throw new InputException($"has {text.Length} bytes; the limit for YAML is {Limits.YamlBytes}", path);

    /// <summary>An empty document is an empty text.</summary>
    public static YamlNode Parse(string text, string path)
    {
        var reader = new Yaml(text, path);
        try
        {
            return reader.Document();
        }
        catch (YamlException fault)
        {
            throw new InputException($"this is not valid YAML: {fault.Message}", path, (int)fault.Start.Line);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            // The scanner reports some malformed input this way.
            throw new InputException("this is not valid YAML; check its brackets and quotes", path, (int?)reader.parser.Current?.End.Line);
        }
    }

    private YamlNode Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            return new YamlText(1, "");
        }

        YamlNode root = Node(0);
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out DocumentStart? second) && Node(0) is not YamlText { Text: "" }
            ? throw new InputException("a second YAML document starts here; a file holds one", path, (int)second.Start.Line)
            : root;
    }

    private YamlNode Node(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        int line = (int)start.Start.Line, before = nodes;
        (YamlNode? node, int size) = start is AnchorAlias alias ? anchors.GetValueOrDefault(alias.Value.Value) : (null, 1);
        if (depth > Limits.YamlDepth || (nodes += size) > Limits.YamlNodes)
        {
            throw new InputException($"this is past the limits for YAML: {Limits.YamlDepth} levels, and {Limits.YamlNodes} values with aliases expanded", path, line);
        }

        node ??= start switch
        {
            Scalar scalar => new YamlText(line, scalar.Value),
            SequenceStart => List(line, depth),
            MappingStart => Map(line, depth),
            _ => throw new InputException("this alias names no earlier anchor; quote text that starts with *", path, line),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor.Value] = (node, nodes - before);
        }

        return node;
    }

    private YamlList List(int line, int depth)
    {
        var items = new List<YamlNode>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Node(depth + 1));
        }

        return new(line, items);
    }

    private YamlMap Map(int line, int depth)
    {
        var entries = new List<(YamlText, YamlNode)>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            YamlNode key = Node(depth + 1);
            entries.Add((key as YamlText ?? throw new InputException("a key must be plain text", path, key.Line), Node(depth + 1)));
        }

        return new(line, entries);
    }
}
