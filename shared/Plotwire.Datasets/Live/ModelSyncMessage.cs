using Plotwire.Datasets.Snapshots;

namespace Plotwire.Datasets.Live;

/// <summary>A create, an update or a destroy, as the pub_sub_model_sync gem publishes it.</summary>
/// <param name="Klass">The model.</param>
/// <param name="Kind">What happened to the row.</param>
/// <param name="Data">The row's fields.</param>
/// <param name="Path">The path of the message in its request, with a trailing dot.</param>
internal sealed record ModelSyncMessage(string Klass, RowChangeKind Kind, JsonElement Data, string Path)
{
    public const string InvalidChange = "invalid_change";
    public const string MissingKey = "missing_key";
    public const string UpdatedAt = "updated_at";

    // This keeps a change, with its key and in Base64, within Firestore's 1 MiB document limit.
    private const int MaxBytes = 600_000;

    public DateTimeOffset Published { get; init; }

    /// <inheritdoc cref="ChangeVersion.Sequence"/>
    public long Sequence { get; init; }

    /// <returns>The message, or the reason why it is skipped.</returns>
    /// <exception cref="JobException">The message is addressed to this app, but is invalid.</exception>
    public static (ModelSyncMessage? Message, string? WhySkipped) Read(
        JsonElement payload, string appKey, string path = "")
    {
        var read = new FieldReader(payload, InvalidChange, path);
        var headers = read.Nested("headers");
        if (headers?.Value("app_key")?.ToString() == appKey)
        {
            return (null, "This application published it.");
        }

        if (!IsAddressedTo(appKey, headers?.Value("target_app_key")))
        {
            return (null, "It is for other applications.");
        }

        // Before version 1.0, the gem named this field "attributes".
        var info = read.Nested("info") ?? read.Nested("attributes") ?? throw read.Invalid("info", "an object");
        var action = info.Value("action")?.ToString() ?? throw info.Invalid("action", "create, update or destroy");
        var label = Excerpt.Printable($"{Excerpt.Of($"{info.Value("klass")}")} {Excerpt.Of(action)}");
        if (info.Value("mode")?.ToString() is not (null or "model"))
        {
            return (null, $"'{label}' is a class message.");
        }

        if (KindOf(action) is not { } kind)
        {
            return (null, $"'{label}' is not a create, update or destroy.");
        }

        var klass = info.Text("klass", ModelSyncTarget.KlassRule, ModelSyncTarget.IsKlass)
            ?? throw info.Invalid("klass", ModelSyncTarget.KlassRule);
        var data = read.Object("data") ?? throw read.Invalid("data", "an object");
        return (new ModelSyncMessage(klass, kind, data, path), null);
    }

    /// <summary>Builds the change to store. The row's key comes from its fields, never from a header.</summary>
    /// <exception cref="JobException">The message has no key, or cannot be stored.</exception>
    public StoredChange ToChange(SyncedModelSettings settings)
    {
        var key = RowKeys.Join(settings.Key.Select(KeyPart));
        var updated = Find(Data, UpdatedAt) is { } time ? TimeValues.InstantOf(FieldValue.Of(time)) : null;
        var stamp = new ChangeVersion(updated ?? Published.UtcTicks, Kind, Published.UtcTicks, Sequence);
        var fields = PlainJson.Object(json =>
        {
            foreach (var (name, value) in Kind == RowChangeKind.Destroy ? [] : KeptFields(settings))
            {
                json.WritePropertyName(SyncedModelSettings.IsName(name) ? name : throw new JobException(
                    InvalidChange,
                    $"Each name in {Path}data must have {SyncedModelSettings.NameRule}.",
                    $"{Path}data"));
                json.WriteRawValue(value.GetRawText(), skipInputValidation: true);
            }
        });
        return fields.Length <= MaxBytes ? new StoredChange(key, stamp, fields.ToArray()) : throw new JobException(
            ErrorCodes.LimitExceeded, $"{Path}data has more than {MaxBytes:N0} bytes to keep.", $"{Path}data");
    }

    private static RowChangeKind? KindOf(string action) => action switch
    {
        "create" => RowChangeKind.Create,
        "update" => RowChangeKind.Update,
        "destroy" => RowChangeKind.Destroy,
        _ => null,
    };

    // This matches the gem: keys are not trimmed, they are case-sensitive, and no target means every app.
    private static bool IsAddressedTo(string appKey, JsonElement? target) => target switch
    {
        null => true,
        { ValueKind: JsonValueKind.Array } list => list.EnumerateArray().Any(key => key.ToString() == appKey),
        { } keys => string.IsNullOrWhiteSpace(keys.ToString()) || keys.ToString().Split(',').Contains(appKey),
    };

    /// <summary>Finds a field, or a nested one by dotted name. Objects are sent whole, so absent means null.</summary>
    private static JsonElement? Find(JsonElement fields, string name)
    {
        if (fields.TryGetProperty(name, out var value))
        {
            return value;
        }

        return name.Split('.', 2) is [var outer, var rest] && fields.TryGetProperty(outer, out var inner)
            ? (inner.ValueKind == JsonValueKind.Object ? Find(inner, rest) : null) ?? JsonElement.Parse("null")
            : null;
    }

    private IEnumerable<(string Name, JsonElement Value)> KeptFields(SyncedModelSettings settings)
    {
        foreach (var field in Data.EnumerateObject().Where(field => settings.Keeps(field.Name)))
        {
            yield return (field.Name, field.Value);
        }

        foreach (var name in settings.MentionedFields.Where(name => !Data.TryGetProperty(name, out _)))
        {
            if (Find(Data, name) is { } nested)
            {
                yield return (name, nested);
            }
        }
    }

    private string KeyPart(string field) =>
        Find(Data, field) is { ValueKind: not (JsonValueKind.Object or JsonValueKind.Array) } value
        && RowKeys.PartOf(FieldValue.Of(value)) is { } part
            ? part
            : throw new JobException(
                MissingKey,
                $"The change to {Klass} has no key: {Path}data.{field} must be {RowKeys.Rule}. "
                + "Publish that field with every change, or give the model another key.",
                $"{Path}data.{field}");
}
