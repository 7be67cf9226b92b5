using System.Text.Json.Serialization;
using Plotwire.Core.Uploads;
using Plotwire.Data;
using Plotwire.Datasets.Snapshots;
using Plotwire.Input;

namespace Plotwire.Datasets.Live;

/// <summary>How a model maps to a dataset. Fields always use the names from the model's messages.</summary>
/// <param name="Dataset">The dataset's name. Null means the model's name.</param>
/// <param name="Key">The fields that identify a row.</param>
/// <param name="Rename">Column names, for the fields that are renamed.</param>
/// <param name="Fields">The fields to keep besides key fields and renamed fields. Null keeps all.</param>
internal sealed record SyncedModelSettings(
    string? Dataset,
    IReadOnlyList<string> Key,
    IReadOnlyDictionary<string, string> Rename,
    IReadOnlyList<string>? Fields)
{
    public const string InvalidModel = "invalid_model";
    public const string NameRule = "1 to 100 characters on one line";

    private const int MaxNameLength = 100;
    private const int MaxKeyFields = 8;
    private const int MaxFields = 250;

    public static SyncedModelSettings Default { get; } = new(null, ["id"], new Dictionary<string, string>(), null);

    public bool IsDefault => this is { Dataset: null, Key: ["id"], Rename.Count: 0, Fields: null };

    /// <summary>Every field that the settings mention.</summary>
    [JsonIgnore]
    public IEnumerable<string> MentionedFields => Key.Union(Fields ?? []).Union(Rename.Keys);

    public static bool IsName(string name) => name.Length is > 0 and <= MaxNameLength && !name.Any(char.IsControl);

    /// <exception cref="Core.Jobs.JobException">A setting is invalid.</exception>
    public static SyncedModelSettings Read(FieldReader read)
    {
        var key = Names(read, "key", MaxKeyFields) ?? Default.Key;
        return new SyncedModelSettings(
            read.Text("dataset", UploadName.Rule, name => UploadName.IsValid(name) && name == name.Trim()),
            key.Count > 0 ? key : throw read.Invalid("key", "at least one field"),
            ReadRename(read),
            Names(read, "fields", MaxFields));
    }

    public bool Keeps(string field) =>
        Fields is null || Fields.Contains(field) || Key.Contains(field) || Rename.ContainsKey(field);

    /// <summary>The rows as users see them: the key first, and then the fields in their messages' order.</summary>
    public Table TableOf(Snapshot snapshot)
    {
        // A renamed field hides any field that already had its new name.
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

    // These names are the application's own fields, so their spelling matters.
    private static Dictionary<string, string> ReadRename(FieldReader read)
    {
        var entries = read.Object("rename") is { } given ? JsonFields.Enumerate(given) : [];
        if (entries.Count > MaxFields || !entries.All(entry => IsName(entry.Name)))
        {
            throw read.Invalid("rename", $"at most {MaxFields} fields, each named by {NameRule}");
        }

        var rename = new Dictionary<string, string>();
        foreach (var (field, value) in entries.Where(entry => !entry.IsNull))
        {
            var column = value.ValueKind is JsonValueKind.String or JsonValueKind.Number ? value.ToString() : "";
            rename[field] = IsName(column) && !rename.ContainsValue(column)
                ? column
                : throw read.Invalid($"rename.{field}", $"a name that no other field has, of {NameRule}");
        }

        return rename;
    }
}
