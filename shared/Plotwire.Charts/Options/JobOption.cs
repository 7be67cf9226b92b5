using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Plotwire.Charts;

/// <summary>One value of a job with its path, so that every error and warning can name its field.</summary>
internal readonly record struct JobOption(string Field, JsonElement Json, OptionReader Owner)
{
    public const int MaxTextLength = 500;

    public WarningList Warnings => Owner.Warnings;

    public bool IsObject => Json.ValueKind == JsonValueKind.Object;

    public bool IsList => Json.ValueKind == JsonValueKind.Array;

    public bool IsNumber => Json.ValueKind == JsonValueKind.Number;

    public bool IsTrue => Json.ValueKind == JsonValueKind.True;

    public bool IsFalse => Json.ValueKind == JsonValueKind.False;

    /// <summary>The value's JSON as the job wrote it.</summary>
    public ReadOnlySpan<byte> Raw => JsonMarshal.GetRawUtf8Value(Json);

    /// <summary>The text on one line. A number counts as text, since a symbol or a column may be called 7203.</summary>
    public string Text()
    {
        var text = IsNumber
            ? Json.GetRawText()
            : Json.ValueKind == JsonValueKind.String ? Decode() : throw Invalid("text");
        if (text.Length > MaxTextLength)
        {
            Warnings.Add($"'{Field}' is cut to {MaxTextLength} characters.");
        }

        return PlainText.Clean(text, MaxTextLength);
    }

    /// <summary>The text with its line breaks, for a caption or a subtitle.</summary>
    public string Lines()
    {
        // Cleaning replaces characters one for one, so each line break is still at its index.
        var (text, written) = (Text(), IsNumber ? "" : Decode());
        return string.Concat(text.Select((letter, i) => letter == ' ' && written[i] == '\n' ? '\n' : letter));
    }

    public bool Is(params ReadOnlySpan<string> spellings) =>
        Json.ValueKind == JsonValueKind.String && NameMatcher.Matches(Text(), spellings);

    public bool Flag() => Json.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ when Is("true", "yes", "on") || AsNumber() == 1 => true,
        _ when Is("false", "no", "off") || AsNumber() == 0 => false,
        _ => throw Invalid("true or false"),
    };

    /// <summary>The finite number, quoted or not, or null for anything else.</summary>
    public double? AsNumber() =>
        Json.ValueKind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    public double Number() => AsNumber() ?? throw Invalid("a number");

    public double Number(double min, double max) =>
        AsNumber() is { } number && number >= min && number <= max
            ? number
            : throw Invalid($"a number from {NumberWriter.Brief(min)} to {NumberWriter.Brief(max)}");

    /// <summary>An integer. A value that is too small is invalid, and one that is too large exceeds a limit.</summary>
    public int Count(int min, int limit, string unit)
    {
        if (AsNumber() is not { } number || !double.IsInteger(number) || number < min)
        {
            throw Invalid($"a whole number of at least {min}");
        }

        return number <= limit
            ? (int)number
            : throw ChartException.Limit(Field, NumberWriter.Brief(number), limit, unit);
    }

    /// <summary>The items of a list. A single value is treated as a list with one item.</summary>
    public List<JobOption> Items(int limit, string unit)
    {
        if (!IsList)
        {
            return [this];
        }

        if (Json.GetArrayLength() > limit)
        {
            throw ChartException.Limit(Field, NumberWriter.Count(Json.GetArrayLength()), limit, unit);
        }

        var items = new List<JobOption>();
        foreach (var item in Json.EnumerateArray())
        {
            items.Add(new JobOption($"{Field}[{items.Count}]", item, Owner));
        }

        return items;
    }

    /// <summary>The entries of an object whose names the user chooses, such as columns.</summary>
    public List<(string Name, JobOption Value)> Entries(int limit, string unit)
    {
        if (Json.GetPropertyCount() > limit)
        {
            throw ChartException.Limit(Field, NumberWriter.Count(Json.GetPropertyCount()), limit, unit);
        }

        var option = this;
        return OptionReader.FieldsOf(Json, Field)
            .ConvertAll(
                entry => (entry.Name, new JobOption($"{option.Field}.{entry.Name}", entry.Value, option.Owner)));
    }

    public OptionReader Fields() => IsObject ? Owner.Nested(this) : throw Invalid("an object");

    public ChartException Invalid(string expected)
    {
        var actual = PlainText.Clean(Encoding.UTF8.GetString(Raw[..Math.Min(Raw.Length, 240)]), 60);
        return ChartException.InvalidJob(Field, $"'{Field}' must be {expected}, not {actual}.");
    }

    private string Decode()
    {
        try
        {
            return Json.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Invalid("valid Unicode");
        }
    }
}
