using System.Globalization;
using System.Text.Json;
using Plotwire.Core.Configuration;
using Plotwire.Core.Jobs;
using Plotwire.Core.Naming;

namespace Plotwire.Core.Documents;

/// <summary>
/// Reads a user's JSON object. A null counts as absent. A refusal names the field and its rule, and never the value,
/// which may be a secret.
/// </summary>
/// <param name="source">The object.</param>
/// <param name="code">The code of each <see cref="JobException"/>.</param>
/// <param name="path">What leads to this object, with its closing dot.</param>
internal sealed class FieldReader(JsonElement source, string code, string path = "")
{
    public IEnumerable<string> Names => source.EnumerateObject().Select(property => property.Name);

    public JsonElement? Value(string name) =>
        source.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    /// <summary>Text, or a number as it was written.</summary>
    public string? Text(string name, string rule, Func<string, bool> isValid) => Value(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.String or JsonValueKind.Number } value when isValid(value.ToString()) =>
            value.ToString(),
        _ => throw Invalid(name, rule),
    };

    /// <summary>Text, and no number in its place.</summary>
    public string? StrictText(string name, string rule, Func<string, bool> isValid) =>
        Value(name) is { ValueKind: JsonValueKind.Number } ? throw Invalid(name, rule) : Text(name, rule, isValid);

    public string? Text(string name, int maxLength) =>
        Text(name, FormattableString.Invariant($"text of at most {maxLength:N0} characters"), text =>
            text.Length <= maxLength);

    /// <summary>A finite number, in quotes or not.</summary>
    public double? Number(string name, string rule, Func<double, bool> isValid) =>
        Parsed(name, rule, NumberFrom, isValid);

    public int? Integer(string name, int least, int most) => (int?)Number(
        name,
        FormattableString.Invariant($"a whole number from {least} to {most:N0}"),
        number => double.IsInteger(number) && number >= least && number <= most);

    /// <summary>A duration with its unit.</summary>
    public TimeSpan? Duration(string name, string rule, Func<TimeSpan, bool> isValid) =>
        Parsed(name, rule, Durations.From, isValid);

    /// <summary>A duration with its unit, or a bare number of seconds.</summary>
    public TimeSpan? DurationOrSeconds(string name, string rule, Func<TimeSpan, bool> isValid) =>
        Parsed(name, rule, text => Durations.From(text is [.., >= '0' and <= '9'] ? $"{text}s" : text), isValid);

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

    public void AllowOnly(IReadOnlyCollection<string> names)
    {
        if (Names.FirstOrDefault(name => !names.Contains(name)) is { } unknown)
        {
            throw Invalid(Excerpt.Of(unknown), $"left out: the fields here are {string.Join(", ", names)}");
        }
    }

    public JobException Invalid(string name, string rule) => new(code, $"{path}{name} must be {rule}.", path + name);

    private static double? NumberFrom(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : null;

    private T? Parsed<T>(string name, string rule, Func<string, T?> parse, Func<T, bool> isValid)
        where T : struct =>
        Text(name, rule, text => parse(text) is { } value && isValid(value)) is { } valid ? parse(valid) : null;
}
