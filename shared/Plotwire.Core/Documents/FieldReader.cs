using System.Globalization;
using System.Text.Json.Serialization.Metadata;
using Plotwire.Input;

namespace Plotwire.Core.Documents;

/// <summary>
/// Reads typed values from the <see cref="JsonFields"/> of a request. An error names the field and its rule. It never
/// repeats the value, which may be a secret.
/// </summary>
/// <param name="source">The object.</param>
/// <param name="code">The code of each <see cref="JobException"/>.</param>
/// <param name="path">The path of this object in the request, with a closing dot.</param>
internal sealed class FieldReader(JsonElement source, string code, string path = "")
{
    private readonly JsonFields _fields = new(source);

    public string Path => path;

    public JsonElement? Value(string name) => _fields.Value(name);

    public bool Has(string name) => Value(name) is not null;

    /// <inheritdoc cref="JsonFields.Mentions"/>
    public bool Mentions(string name) => _fields.Mentions(name);

    /// <summary>Text, or a number as it was written.</summary>
    public string? Text(string name, string rule, Func<string, bool> isValid) => Value(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.String or JsonValueKind.Number } value when isValid(value.ToString()) =>
            value.ToString(),
        _ => throw Invalid(name, rule),
    };

    /// <summary>Text in quotes. A number is refused.</summary>
    public string? StrictText(string name, string rule, Func<string, bool> isValid) =>
        Value(name) is { ValueKind: JsonValueKind.Number } ? throw Invalid(name, rule) : Text(name, rule, isValid);

    public string? Text(string name, int maxLength) =>
        Text(name, FormattableString.Invariant($"text of at most {maxLength:N0} characters"), text =>
            text.Length <= maxLength);

    /// <summary>A finite number, in quotes or not.</summary>
    public double? Number(string name, string rule = "a number", Func<double, bool>? isValid = null) =>
        Parsed(name, rule, NumberFrom, isValid ?? (_ => true));

    public double? PositiveNumber(string name) => Number(name, "a number above 0", number => number > 0);

    public int? Integer(string name, int min, int max) => (int?)Number(
        name,
        FormattableString.Invariant($"a whole number from {min} to {max:N0}"),
        number => double.IsInteger(number) && number >= min && number <= max);

    /// <summary>A duration with its unit.</summary>
    public TimeSpan? Duration(string name, string rule, Func<TimeSpan, bool> isValid) =>
        Parsed(name, rule, Durations.From, isValid);

    /// <summary>A duration with its unit, or a bare number of seconds.</summary>
    public TimeSpan? DurationOrSeconds(string name, string rule, Func<TimeSpan, bool> isValid) =>
        Parsed(name, rule, text => Durations.From(text is [.., >= '0' and <= '9'] ? $"{text}s" : text), isValid);

    /// <summary>An ISO time with its offset, or the time since 1970.</summary>
    public DateTimeOffset? Time(string name) => Parsed(name, TimestampParser.Rule, TimestampParser.Parse, _ => true);

    /// <summary>The name of a channel, an alarm, a monitor or a tag.</summary>
    public string? Name(string name) => Text(name, ChannelNames.Rule, ChannelNames.IsValid);

    public string[]? Channels(string name) => Value(name) is { } value
        ? ChannelNames.ListFrom(value) ?? throw Invalid(name, ChannelNames.ListRule)
        : null;

    public bool? Boolean(string name) => Value(name)?.ValueKind switch
    {
        null => null,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Invalid(name, "true or false"),
    };

    public T? Choice<T>(string name)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => PlainJson.NameOf(choice));
        return Text(name, $"one of {string.Join(", ", choices.Keys)}", choices.ContainsKey) is { } text
            ? choices[text]
            : null;
    }

    public JsonElement? Object(string name) =>
        Value(name) is { ValueKind: not JsonValueKind.Object } ? throw Invalid(name, "an object") : Value(name);

    public FieldReader? Nested(string name) => Object(name) is { } inner ? new(inner, code, $"{path}{name}.") : null;

    /// <summary>A list of texts or numbers, or a single one.</summary>
    public string[]? TextList(string name, int maxCount, string rule, Func<string, bool> isValid) =>
        Items(name, maxCount)?.Select((item, index) =>
            item.ValueKind is JsonValueKind.String or JsonValueKind.Number && isValid(item.ToString())
                ? item.ToString()
                : throw Invalid($"{name}[{index}]", rule)).ToArray();

    /// <summary>A list of objects, or a single one.</summary>
    public FieldReader[]? NestedList(string name, int maxCount) =>
        Items(name, maxCount)?.Select((item, index) => item.ValueKind == JsonValueKind.Object
            ? new FieldReader(item, code, $"{path}{name}[{index}].")
            : throw Invalid($"{name}[{index}]", "an object")).ToArray();

    /// <summary>Refuses a field that the request's record does not declare.</summary>
    public void AllowOnly(JsonTypeInfo request) => AllowOnly(request.FieldNames());

    /// <summary>Refuses any other field, and a field that is given in two spellings.</summary>
    public void AllowOnly(IReadOnlyCollection<string> names)
    {
        var unused = names.Select(NameMatcher.Fold).ToHashSet();
        if (_fields.All.FirstOrDefault(field => !unused.Remove(NameMatcher.Fold(field.Name))) is not var (name, _))
        {
            return;
        }

        var error = Invalid(Excerpt.Of(name), NameMatcher.Matches(name, [.. names])
            ? "left out: it is another spelling of a field that is given already"
            : $"left out: the fields here are {string.Join(", ", names)}");
        var hint = NameMatcher.Matches(name, [.. names]) ? "" : NameMatcher.DidYouMean(name, names);
        throw new JobException(code, error.Message + hint, error.Field);
    }

    public JobException Missing(string name, string example) => Invalid(name, $"given: {example}");

    public JobException Invalid(string name, string rule) => new(code, $"{path}{name} must be {rule}.", path + name);

    private JsonElement[]? Items(string name, int maxCount) => Value(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list => list.GetArrayLength() <= maxCount
            ? [.. list.EnumerateArray()]
            : throw Invalid(name, FormattableString.Invariant($"a list of at most {maxCount}")),
        { } single => [single],
    };

    private static double? NumberFrom(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : null;

    private T? Parsed<T>(string name, string rule, Func<string, T?> parse, Func<T, bool> isValid)
        where T : struct =>
        Text(name, rule, text => parse(text) is { } value && isValid(value)) is { } valid ? parse(valid) : null;
}
