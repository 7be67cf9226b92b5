using System.Text.Json;
using Plotwire.Core.Documents;
using Plotwire.Core.Jobs;
using Plotwire.Core.Notifications;

namespace Plotwire.Alarms;

/// <summary>A user's JSON object, read as the sorts of field that alarms have.</summary>
/// <param name="source">The object.</param>
/// <param name="code">The code of each refusal.</param>
/// <param name="path">What leads to it, with its closing dot.</param>
internal sealed class Form(JsonElement source, string code, string path = "")
{
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Longest = TimeSpan.FromDays(400);

    public FieldReader Read { get; } = new(source, code, path);

    public string Path => path;

    public bool Has(string name) => Read.Value(name) is not null;

    /// <summary>The name of an alarm, a monitor or a tag.</summary>
    public string? Name(string name) => Read.Text(name, ChannelNames.Rule, ChannelNames.IsValid);

    public double? Number(string name, string rule = "a number", Func<double, bool>? isValid = null) =>
        Read.Number(name, rule, isValid ?? (_ => true));

    public double? Positive(string name) => Number(name, "a number above 0", number => number > 0);

    public int? Whole(string name, int least, int most) => Read.Integer(name, least, most);

    public TimeSpan? Duration(string name, bool mayBeZero = false) => Read.Duration(
        name,
        "a duration from 1s to 400d, such as 30s, 5m or 2h",
        length => length <= Longest && (mayBeZero || length >= Shortest));

    /// <summary>An ISO time with its offset, or seconds since 1970.</summary>
    public DateTimeOffset? Time(string name) =>
        Read.Text(name, Timestamps.Rule, text => Timestamps.Parse(text) is not null) is { } valid
            ? Timestamps.Parse(valid)
            : null;

    public string[]? Channels(string name) => Read.Value(name) is { } value
        ? ChannelNames.ListFrom(value) ?? throw Read.Invalid(name, ChannelNames.ListRule)
        : null;

    /// <summary>A list of texts or numbers, or a single one.</summary>
    public string[]? Texts(string name, int most, string each, Func<string, bool> isValid)
    {
        var items = Items(name, most);
        return items?.Select((item, index) =>
            item.ValueKind is JsonValueKind.String or JsonValueKind.Number && isValid(item.ToString())
                ? item.ToString()
                : throw Read.Invalid($"{name}[{index}]", each)).ToArray();
    }

    /// <summary>A list of objects, or a single one.</summary>
    public Form[]? Forms(string name, int most) => Items(name, most)?.Select((item, index) =>
        item.ValueKind == JsonValueKind.Object
            ? new Form(item, code, $"{path}{name}[{index}].")
            : throw Read.Invalid($"{name}[{index}]", "an object")).ToArray();

    public Form? Inside(string name) => Read.Object(name) is { } inner ? new(inner, code, $"{path}{name}.") : null;

    public JobException Missing(string name, string what) => Read.Invalid(name, $"given: {what}");

    private JsonElement[]? Items(string name, int most) => Read.Value(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list => list.GetArrayLength() <= most
            ? [.. list.EnumerateArray()]
            : throw Read.Invalid(name, FormattableString.Invariant($"a list of at most {most}")),
        { } single => [single],
    };
}
