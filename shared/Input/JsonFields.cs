namespace Plotwire.Input;

/// <summary>A field of a JSON object, with its name as the user spelled it.</summary>
internal sealed record JsonField(string Name, JsonElement Value)
{
    public bool IsNull => Value.ValueKind == JsonValueKind.Null;
}

/// <summary>
/// Finds the fields of a JSON object that a user wrote. Case, <c>_</c>, <c>-</c> and spaces in a name make no
/// difference, and a field whose value is null counts as absent.
/// </summary>
internal sealed class JsonFields
{
    private readonly Dictionary<string, List<JsonField>> _byFoldedName = [];

    public JsonFields(JsonElement source)
        : this(Enumerate(source))
    {
    }

    public JsonFields(IReadOnlyList<JsonField> fields)
    {
        All = fields;
        foreach (var field in fields)
        {
            var folded = NameMatcher.Fold(field.Name);
            _byFoldedName.TryAdd(folded, []);
            _byFoldedName[folded].Add(field);
        }
    }

    /// <summary>Every field in the order that it was written, including the null ones.</summary>
    public IReadOnlyList<JsonField> All { get; }

    /// <summary>The value under the first of these names that the object sets.</summary>
    public JsonElement? Value(params ReadOnlySpan<string> names) =>
        FindAll(names).Find(field => !field.IsNull)?.Value;

    /// <summary>Whether the object has the field, even with the value null.</summary>
    public bool Mentions(string name) => _byFoldedName.ContainsKey(NameMatcher.Fold(name));

    /// <summary>
    /// The fields under these names, including the null ones, with the one that takes precedence first. An earlier
    /// name precedes a later one, and the exact spelling of a name precedes its other spellings.
    /// </summary>
    public List<JsonField> FindAll(params ReadOnlySpan<string> names)
    {
        var found = new List<JsonField>();
        foreach (var name in names)
        {
            if (_byFoldedName.TryGetValue(NameMatcher.Fold(name), out var fields))
            {
                var start = found.Count;
                foreach (var field in fields)
                {
                    var followsExactSpelling = field.Name != name && found.Count > start && found[start].Name == name;
                    found.Insert(followsExactSpelling ? start + 1 : start, field);
                }
            }
        }

        return found;
    }

    /// <summary>The fields under any spelling of this name, in the order that they were written.</summary>
    public IReadOnlyList<JsonField> Spellings(string name) =>
        _byFoldedName.GetValueOrDefault(NameMatcher.Fold(name)) ?? (IReadOnlyList<JsonField>)[];

    public static List<JsonField> Enumerate(JsonElement source)
    {
        var fields = new List<JsonField>();
        foreach (var property in source.EnumerateObject())
        {
            fields.Add(new JsonField(property.Name, property.Value));
        }

        return fields;
    }
}
