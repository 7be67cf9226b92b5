namespace Plotwire.Core.Jobs;

/// <summary>The request is invalid, so a retry will not help. The message gives the cause and the location.</summary>
internal sealed class JobException(string code, string message, string? field = null) : Exception(message)
{
    public string Code { get; } = code;

    public string? Field { get; } = field;
}

/// <summary>The core's error codes. The renderer and the file readers define more.</summary>
internal static class ErrorCodes
{
    public const string InvalidJson = "invalid_json";
    public const string InvalidJob = "invalid_job";
    public const string LimitExceeded = "limit_exceeded";
    public const string DatasetNotFound = "dataset_not_found";
    public const string EmptyRange = "empty_range";
    public const string PriceSourceFailed = "price_source_failed";

    /// <summary>Api recorded the job, but did not get it onto the topic, and did not answer 202.</summary>
    public const string NotQueued = "not_queued";

    /// <summary>Plotwire or a data source failed on every replay, and the dead letter is parked.</summary>
    public const string RetriesExhausted = "retries_exhausted";
}
