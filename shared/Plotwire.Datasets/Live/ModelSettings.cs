using System.Text.Json;
using System.Text.Json.Serialization;
using Plotwire.Core.Documents;
using Plotwire.Core.Uploads;
using Plotwire.Data;
using Plotwire.Datasets.Snapshots;

namespace Plotwire.Datasets.Live;

/// <summary>How a model becomes a dataset. Fields are always named as its messages name them.</summary>
/// <param name="Dataset">The dataset's name. Null is the model's.</param>
/// <param name="Key">The fields that tell its rows apart.</param>
/// <param name="Rename">The names of the columns that are not called as their fields are.</param>
/// <param name="Fields">The fields to keep besides those of the key and the renamed. Null keeps all.</param>
internal sealed record ModelSettings(
    string? Dataset,
    IReadOnlyList<string> Key,
    IReadOnlyDictionary<string, string> Rename,
    IReadOnlyList<string>? Fields)
{
    public const string InvalidModel = "invalid_model";
    public const string NameRule = "1 to 100 characters on one line";

    private const int LongestName = 100;
    private const int MostKeyFields = 8;
    private const int MostFields = 250;

    public static ModelSettings Default { get; } = new(null, ["id"], new Dictionary<string, string>(), null);

    public bool IsDefault => this is { Dataset: null, Key: ["id"], Rename.Count: 0, Fields: null };

    /// <summary>Every field that the settings speak of.</summary>
    [JsonIgnore]
    public IEnumerable<string> Named => Key.Union(Fields ?? []).Union(Rename.Keys);

    public static bool IsName(string name) => name.Length is > 0 and <= LongestName && !name.Any(char.IsControl);

    /// <exception cref="Core.Jobs.JobException">A setting is wrong.</exception>
    public static ModelSettings Parse(JsonElement body)
    {
        var read = new FieldReader(body, InvalidModel);

        // What a route shows besides the settings may be sent back to it.
        read.AllowOnly(["dataset", "key", "rename", "fields", "klass", "live"]);
        var key = Names(read, "key", MostKeyFields) ?? Default.Key;
        return new ModelSettings(
            read.Text("dataset", UploadName.Rule, name => UploadName.IsValid(name) && name == name.Trim()),
            key.Count > 0 ? key : throw read.Invalid("key", "at least one field"),
            ReadRename(read),
            Names(read, "fields", MostFields));
    }

    public bool Keeps(string field) =>
        Fields is null || Fields.Contains(field) || Key.Contains(field) || Rename.ContainsKey(field);

    /// <summary>The rows as users see them: the key first, and then the fields in their messages' order.</summary>
    public Table TableOf(Snapshot snapshot)
    {
        // A field that is renamed takes the place of one that had the name.
        var shown = snapshot.Columns
            .Where(column => Keeps(column.Name) && !Key.Contains(column.Name))
            .Where(column => Rename.ContainsKey(column.Name) || !Rename.Values.Contains(column.Name))
            .OrderBy(column => column.Position)
            .ThenBy(column => column.Name, StringComparer.Ordinal);
        var keys = Key.Select(field => snapshot.Columns.FirstOrDefault(column => column.Name == field)
            ?? new SnapshotColumn(field, 0, new SnapshotCell[snapshot.Keys.Length]));
        return new Table(keys.Concat(shown).Select(column => snapshot.ToColumn(
            column.Cells,
            Rename.GetValueOrDefault(column.Name, column.Name),
            isIdentifier: Key.Contains(column.Name) || column.Name.EndsWith("_id", StringComparison.Ordinal))));
    }

    private static IReadOnlyList<string>? Names(FieldReader read, string setting, int most)
    {
        if (read.Value(setting) is not { } value)
        {
            return null;
        }

        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        return items.Length <= most
            && items.All(item => item.ValueKind == JsonValueKind.String && IsName(item.ToString()))
            ? [.. items.Select(item => item.ToString()).Distinct()]
            : throw read.Invalid(setting, $"a list of at most {most} fields, each named by {NameRule}");
    }

    private static Dictionary<string, string> ReadRename(FieldReader read)
    {
        if (read.Nested("rename") is not { } names)
        {
            return [];
        }

        if (names.Names.Count() > MostFields || !names.Names.All(IsName))
        {
            throw read.Invalid("rename", $"at most {MostFields} fields, each named by {NameRule}");
        }

        var rename = new Dictionary<string, string>();
        foreach (var field in names.Names)
        {
            bool IsFree(string name) => IsName(name) && !rename.ContainsValue(name);
            if (names.Text(field, $"a name of its own, of {NameRule}", IsFree) is { } column)
            {
                rename[field] = column;
            }
        }

        return rename;
    }
}
