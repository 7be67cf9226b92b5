using System.Buffers.Text;

namespace Plotwire.ProbeModules.Blackbox;

/// <summary>
/// Reads one mapping of a blackbox.yml. Errors are collected and reading continues, so one upload reports all of them.
/// Any field that was never read is also an error, so no field is silently ignored.
/// </summary>
internal sealed class YamlSection
{
    private const int MaxPatterns = 200;

    private readonly YamlNode _node;
    private readonly string _path;
    private readonly List<ProbeModuleError> _errors;
    private readonly Dictionary<string, GoRegex> _patterns;
    private readonly HashSet<string> _readFields = [];
    private readonly HashSet<string> _unsupportedFields = [];
    private readonly HashSet<string> _inFiles = [];

    private YamlSection(
        YamlNode node, string path, List<ProbeModuleError> faults, Dictionary<string, GoRegex> patterns) =>
        (_node, _path, _errors, _patterns) = (node, path, faults, patterns);

    public IEnumerable<string> Names => _node.Fields?.Keys ?? Enumerable.Empty<string>();

    public YamlNode Node => _node;

    public static (T Result, IReadOnlyList<ProbeModuleError> Faults) ReadFile<T>(
        YamlNode root, Func<YamlSection, T> read)
    {
        var faults = new List<ProbeModuleError>();
        return (new YamlSection(root, "", faults, []).ReadAll(read), faults);
    }

    public bool Has(string name) => Find(name) is not null;

    /// <summary>Reads a value with <paramref name="parse"/>, whose FormatException says what is expected.</summary>
    public T? Value<T>(string name, Func<string, T> parse) =>
        Find(name) is { } node ? Parse(name, node, parse) : default;

    public string? Text(string name) => Value(name, text => text);

    public string? Choice(string name, params string[] choices) =>
        Value(name, text => YamlScalars.OneOf(text, choices));

    public bool Boolean(string name, bool fallback = false) =>
        Value<bool?>(name, text => YamlScalars.Boolean(text)) ?? fallback;

    public int? Number(string name, int least, int most) =>
        Value<int?>(name, text => YamlScalars.Number(text, least, most));

    public byte[]? Bytes(string name) => Value(name, text => Find(name) is { IsBinary: true } && !Base64.IsValid(text)
        ? throw new FormatException("must be base64")
        : Find(name)!.ToBytes());

    public GoRegex? Pattern(string name) => Value(name, Compile);

    public IReadOnlyList<GoRegex> Patterns(string name) => List(name, Compile);

    public IReadOnlyList<T> List<T>(string name, Func<string, T> parse) =>
        [.. ItemsOf(name).Select(item => Parse(name, item, parse)).OfType<T>()];

    /// <summary>Reads a mapping. A missing mapping is read as empty.</summary>
    public T Nested<T>(string name, Func<YamlSection, T> read) =>
        ReadMapping(name, Find(name) ?? new YamlNode(LineOf(name)), read);

    /// <summary>Reads a mapping, and returns its errors instead of adding them to the file's errors.</summary>
    public (T Result, IReadOnlyList<ProbeModuleError> Faults) NestedWithOwnErrors<T>(
        string name, Func<YamlSection, T> read)
    {
        _readFields.Add(name);
        var faults = new List<ProbeModuleError>();
        var result = new YamlSection(_node, _path, faults, _patterns).Nested(name, read);
        return (result, [.. faults.OrderBy(fault => fault.Line)]);
    }

    public IReadOnlyList<T> Each<T>(string name, Func<YamlSection, T> read) =>
        [.. ItemsOf(name).Select(item => ReadMapping(name, item, read))];

    public void Require(params string[] names)
    {
        foreach (var name in names.Where(name => !Has(name) && !_inFiles.Contains(name)))
        {
            AddError(name, "is missing");
        }
    }

    /// <summary>Reports these blackbox_exporter fields as unsupported, unless they are false or empty.</summary>
    public void Unsupported(string why, params string[] names)
    {
        foreach (var name in names.Where(name => Find(name) is { Text: not ("false" or "") }))
        {
            AddUnsupported(name, $"is not supported: {why}");
        }

        _readFields.ExceptWith(names);
        _unsupportedFields.UnionWith(names);
    }

    /// <summary>Reports the _file and _ref fields as unsupported: a module must not read local files.</summary>
    public void UnsupportedFiles(params string[] inlineNames)
    {
        foreach (var name in inlineNames)
        {
            var known = _errors.Count;
            Unsupported($"Plotwire reads no file, so give the content as {name}", $"{name}_file", $"{name}_ref");
            if (_errors.Count > known)
            {
                _inFiles.Add(name);
            }
        }
    }

    /// <summary>Records an error.</summary>
    public void AddError(string name, string problem) => Add(name, LineOf(name), problem);

    /// <summary>Records a setting that blackbox_exporter accepts but Plotwire does not support.</summary>
    public void AddUnsupported(string name, string problem) => Add(name, LineOf(name), problem, isUnsupported: true);

    // With no space after the colon, YAML reads {credentials:my-token} as one key, so the rest may be a secret.
    private static string Shown(string name) =>
        name.IndexOfAny([':', '=', ' ', '\t', '\n']) is >= 0 and var end ? $"{name[..end]}…" : name;

    private void Add(string name, long line, string problem, bool isUnsupported = false)
    {
        var hint = name.Contains(':') && _node.Fields?.GetValueOrDefault(name).Value is { IsNull: true }
            ? " A colon needs a space after it."
            : "";
        _errors.Add(new(line, PathOf(name), $"{PathOf(name)} {problem}.{hint}") { IsUnsupported = isUnsupported });
    }

    private string PathOf(string name) => $"{_path}{Excerpt.Printable(Excerpt.Of(Shown(name)))}";

    private long LineOf(string name) =>
        _node.Fields?.TryGetValue(name, out var field) == true ? field.Line : _node.Line;

    private YamlNode? Find(string name)
    {
        _readFields.Add(name);
        return _node.Fields?.GetValueOrDefault(name).Value is { IsNull: false } node ? node : null;
    }

    private IReadOnlyList<YamlNode> ItemsOf(string name)
    {
        if (Find(name) is { Items: null })
        {
            AddError(name, "must be a list");
        }

        return Find(name)?.Items ?? [];
    }

    private T? Parse<T>(string name, YamlNode node, Func<string, T> parse)
    {
        try
        {
            return parse(node.Text ?? throw new FormatException("must be a single value"));
        }
        catch (FormatException fault)
        {
            Add(name, node.Line, fault.Message, fault is UnsupportedValueException);
            return default;
        }
    }

    private T ReadMapping<T>(string name, YamlNode node, Func<YamlSection, T> read)
    {
        var isMapping = node.IsNull || node.Fields is not null;
        if (!isMapping)
        {
            Add(name, node.Line, "must be a mapping");
        }

        // If the node is not a mapping, errors about its missing fields are not useful, so they are discarded.
        return new YamlSection(node, $"{PathOf(name)}.", isMapping ? _errors : [], _patterns).ReadAll(read);
    }

    private T ReadAll<T>(Func<YamlSection, T> read)
    {
        var result = read(this);
        foreach (var name in Names.Except(_readFields).Except(_unsupportedFields))
        {
            AddError(
                name,
                $"is not a field: the valid fields are {string.Join(", ", _readFields.Order(StringComparer.Ordinal))}");
        }

        return result;
    }

    private GoRegex Compile(string text) => _patterns.GetValueOrDefault(text) ?? (_patterns.Count < MaxPatterns
        ? _patterns[text] = new GoRegex(text)
        : throw new FormatException($"is past the limit of {MaxPatterns} regular expressions in a file"));
}
