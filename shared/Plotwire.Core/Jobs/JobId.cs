namespace Plotwire.Core.Jobs;

/// <summary>The caller's name for a job. 42 and "42" name one job, and each is echoed as it was given.</summary>
internal sealed record JobId(string Text, bool IsNumber = false)
{
    public const int MaxLength = 512;

    /// <summary>The ID for a job that has none. Every delivery of a submission generates the same ID.</summary>
    public static JobId GeneratedFor(string submissionId) => new($"job_{Ids.Of(submissionId)[..24]}");

    /// <returns>Null if the value is neither text nor an integer, or is empty or too long.</returns>
    public static JobId? From(JsonElement value)
    {
        var id = value.ValueKind switch
        {
            JsonValueKind.String => new JobId(value.GetString()!),
            JsonValueKind.Number when !value.GetRawText().AsSpan().ContainsAny(".eE") => new(value.GetRawText(), true),
            _ => null,
        };

        // The ID goes into URLs, where clients and servers treat "." and ".." as folders.
        return id is { Text: { Length: > 0 and <= MaxLength } and not ("." or "..") } && !id.Text.Any(char.IsControl)
            ? id
            : null;
    }

    public void WriteTo(Utf8JsonWriter json)
    {
        if (IsNumber)
        {
            json.WriteRawValue(Text);
        }
        else
        {
            json.WriteStringValue(Text);
        }
    }

    public override string ToString() => Text;
}
