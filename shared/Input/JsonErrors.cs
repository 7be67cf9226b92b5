namespace Plotwire.Input;

/// <summary>
/// Explains a JSON syntax error to a user. The parser's own messages speak of reader options and depths, and some of
/// them repeat the rest of the document, which may hold a secret.
/// </summary>
internal static class JsonErrors
{
    private const int MaxNameLength = 80;

    /// <summary>The cause, as the end of a sentence that has no full stop yet.</summary>
    public static string Explain(JsonException error)
    {
        var message = error.Message;
        var quoted = message.StartsWith("'''", StringComparison.Ordinal)
            ? "'"
            : message.Split('\'').ElementAtOrDefault(1) ?? "";
        bool Says(string words) => message.Contains(words, StringComparison.Ordinal);

        return quoted switch
        {
            _ when Says("invalid JSON literal") => "a word without quotes must be true, false or null",
            _ when Says("Duplicate property") =>
                $"the field '{quoted[..Math.Min(quoted.Length, MaxNameLength)]}' is given twice",
            _ when Says("does not contain any JSON tokens") => "it is empty",
            _ when Says("trailing comma") => "remove the comma after the last item",
            _ when Says("after a single JSON value") => "more text follows the end of the JSON, which must be one value",
            _ when Says("end of data") || Says("depth to be zero")
                || (quoted is [>= '0' and <= '9'] && Says("invalid end of a number")) =>
                "it ends too early, with a quote, a bracket or a brace still open",
            _ when Says("escap") && !Says("invalid within") => @"a backslash in text must be written as \\",
            _ when Says("invalid within a JSON string") => @"a line break or a tab in text must be written as \n or \t",
            "'" => "text must be in double quotes, not in single quotes",
            "/" or "#" => "JSON has no comments",
            [>= ' ' and <= '~'] when Says("start of a property name") => "a field's name must be in double quotes",
            [>= ' ' and <= '~'] when Says("invalid after a value") => $"a comma is missing before '{quoted}'",
            [>= ' ' and <= '~'] => $"'{quoted}' is not expected there",
            _ => "that character is not expected there",
        };
    }
}
