namespace Plotwire.Core.Naming;

/// <summary>What a channel may be called, and how a job or a notification lists channels.</summary>
internal static class ChannelNames
{
    public const int MaxPerMessage = 20;

    public const string Rule = "1 to 63 letters, digits, dots, hyphens or underscores, with a letter or digit first";

    public static string ListRule { get; } = $"a list of at most {MaxPerMessage} channels' names, each {Rule}";

    public static bool IsValid(string name) =>
        name.Length is >= 1 and <= 63
        && char.IsAsciiLetterOrDigit(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_');

    /// <summary>Reads a list of names, or a single one. Null if it is neither.</summary>
    public static string[]? ListFrom(JsonElement value)
    {
        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        return items.Length <= MaxPerMessage
            && items.All(item => item.ValueKind == JsonValueKind.String && IsValid(item.GetString()!))
                ? [.. items.Select(item => item.GetString()!).Distinct()]
                : null;
    }
}
