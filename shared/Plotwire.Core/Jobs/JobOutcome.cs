namespace Plotwire.Core.Jobs;

/// <summary>
/// How a run ended. It travels in the metadata of the run's object, so the finalize event carries it to NotifyCaller
/// and nobody has to read the object.
/// </summary>
internal sealed record JobOutcome(DateTimeOffset Time, IReadOnlyList<string> Warnings)
{
    private const string FormatKey = "plotwire-format";
    private const string Format = "1";
    private const string JobKey = "plotwire-job";
    private const string OutcomeKey = "plotwire-outcome";

    // An object's metadata holds 8 KiB, and an escaped character takes up to six bytes.
    private const int MaxBytes = 7_500;
    private const int MaxTextLength = 500;

    public string? AltText { get; init; }

    public string? ErrorCode { get; init; }

    public string? ErrorMessage { get; init; }

    public string? ErrorField { get; init; }

    public bool IsFailure => ErrorCode is not null;

    public static JobOutcome Success(DateTimeOffset time, IEnumerable<string> warnings, string altText) =>
        new(time, [.. warnings.Select(warning => Excerpt.Of(warning, MaxTextLength))])
        {
            AltText = Excerpt.Of(altText, MaxTextLength),
        };

    public static JobOutcome Failure(DateTimeOffset time, JobException fault) => new(time, [])
    {
        ErrorCode = fault.Code,
        ErrorMessage = Excerpt.Of(fault.Message, 2 * MaxTextLength),
        ErrorField = fault.Field is null ? null : Excerpt.Of(fault.Field),
    };

    /// <returns>Null if the object is not an outcome.</returns>
    public static (string JobKey, JobOutcome Outcome)? FromMetadata(IReadOnlyDictionary<string, string> metadata)
    {
        if (!metadata.TryGetValue(JobKey, out var job)
            || !Ids.IsValid(job)
            || !metadata.TryGetValue(OutcomeKey, out var json))
        {
            return null;
        }

        try
        {
            return JsonSerializer.Deserialize(json, CoreJson.Default.JobOutcome) is { Warnings: not null } outcome
                ? (job, outcome)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public Dictionary<string, string> ToMetadata(string jobKey)
    {
        var json = ToJson();
        for (var kept = Warnings.Count - 1; json.Length > MaxBytes && kept >= 0; kept--)
        {
            var rest = $"{Warnings.Count - kept} more warnings are left out.";
            json = (this with { Warnings = [.. Warnings.Take(kept), rest] }).ToJson();
        }

        return new Dictionary<string, string> { [FormatKey] = Format, [JobKey] = jobKey, [OutcomeKey] = json };
    }

    public string ToJson() => JsonSerializer.Serialize(this, CoreJson.Default.JobOutcome);
}
