using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Plotwire.ProbeModules.Blackbox;

/// <summary>A YAML node and its line: text, a list, a mapping or, if none of those is set, null.</summary>
internal sealed record YamlNode(long Line)
{
    public string? Text { get; init; }

    /// <summary>The text is base64, and was tagged <c>!!binary</c>.</summary>
    public bool IsBinary { get; init; }

    public IReadOnlyList<YamlNode>? Items { get; init; }

    public OrderedDictionary<string, (long Line, YamlNode Value)>? Fields { get; init; }

    /// <summary>The approximate size in characters, with every alias expanded.</summary>
    public long ExpandedSize { get; init; } = 1;

    public int Height { get; init; }

    public bool IsNull => Text is null && Items is null && Fields is null;

    public byte[] ToBytes() => IsBinary ? Convert.FromBase64String(Text!) : Encoding.UTF8.GetBytes(Text!);
}

/// <summary>
/// Reads YAML with anchors and merge keys. YamlDotNet's own tree limits neither depth nor alias expansion.
/// </summary>
internal sealed class YamlTree(IParser parser)
{
    private const int MaxDepth = 16;
    private const int MaxExpandedSize = 2_000_000;
    private const int SizeOfNode = 16;

    private static readonly string TooDeep = $"It is nested more than {MaxDepth} deep.";

    private readonly Dictionary<AnchorName, YamlNode> _anchors = [];

    /// <exception cref="ProbeModuleFileException">The text is not one YAML document.</exception>
    public static YamlNode Read(string text)
    {
        var scanner = new Scanner(new StringReader(text));
        var parser = new Parser(scanner);
        try
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
            {
                return new YamlNode(1);
            }

            var root = new YamlTree(parser).ReadNode(depth: 0);
            parser.Consume<DocumentEnd>();
            return parser.Accept<DocumentStart>(out var second)
                ? throw Error(second.Start.Line, "A second document starts here, and only one is read.")
                : root;
        }
        catch (YamlException fault)
        {
            throw Error(fault.Start.Line, $"This is not YAML. {fault.Message}");
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            // The scanner throws these for some unclosed brackets and malformed tags.
            throw Error(scanner.CurrentPosition.Line, "This is not YAML. Look for an unclosed bracket up to here.");
        }
    }

    private static ProbeModuleFileException Error(long line, string message) =>
        new([new ProbeModuleError(line, null, message)]);

    private static YamlNode ScalarOf(Scalar scalar) =>
        scalar is { Style: ScalarStyle.Plain, Tag.IsEmpty: true, Value: "" or "~" or "null" or "Null" or "NULL" }
            ? new YamlNode(scalar.Start.Line)
            : new YamlNode(scalar.Start.Line)
            {
                Text = scalar.Value,
                IsBinary = scalar.Tag == "tag:yaml.org,2002:binary",
                ExpandedSize = SizeOfNode + scalar.Value.Length,
            };

    private static YamlNode ParentOf(long line, IEnumerable<YamlNode> children) => new(line)
    {
        ExpandedSize = SizeOfNode + children.Sum(child => child.ExpandedSize),
        Height = 1 + children.Select(child => child.Height).DefaultIfEmpty().Max(),
    };

    private YamlNode ReadNode(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return _anchors.GetValueOrDefault(alias.Value)
                ?? throw Error(alias.Start.Line, "This alias has no anchor. Text that starts with * needs quotes.");
        }

        var start = parser.Consume<NodeEvent>();
        var line = start.Start.Line;
        var node = start switch
        {
            Scalar scalar => ScalarOf(scalar),
            _ when depth == MaxDepth => throw Error(line, TooDeep),
            SequenceStart => ReadList(line, depth),
            _ => ReadMapping(line, depth),
        };
        if (node.ExpandedSize > MaxExpandedSize || node.Height > MaxDepth)
        {
            throw Error(line, node.Height > MaxDepth ? TooDeep : "With its aliases written out, this is too large.");
        }

        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = node;
        }

        return node;
    }

    private YamlNode ReadList(long line, int depth)
    {
        var items = new List<YamlNode>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return ParentOf(line, items) with { Items = items };
    }

    private YamlNode ReadMapping(long line, int depth)
    {
        var fields = new OrderedDictionary<string, (long Line, YamlNode Value)>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadNode(depth + 1);
            var name = key.Text ?? throw Error(key.Line, "A key must be text.");
            if (!fields.TryAdd(name, (key.Line, ReadNode(depth + 1))))
            {
                throw Error(key.Line, $"This key was given on line {fields[name].Line} already.");
            }
        }

        var mapping = ParentOf(line, fields.Values.Select(field => field.Value)) with { Fields = fields };
        if (mapping.ExpandedSize <= MaxExpandedSize && fields.Remove("<<", out var merge))
        {
            var inherited = (merge.Value.Items ?? [merge.Value])
                .SelectMany(source => source.Fields ?? throw Error(merge.Line, "<< takes mappings."));
            foreach (var (name, field) in inherited)
            {
                fields.TryAdd(name, field);
            }
        }

        return mapping;
    }
}
