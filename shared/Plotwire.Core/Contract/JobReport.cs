using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Plotwire.Core.Contract;

internal enum JobStatus
{
    Pending,
    Completed,
    Failed,
}

/// <summary>The fields that a callback and a job's status have in common.</summary>
internal abstract record JobReport
{
    [Description("The ID, as it was given.")]
    [JsonConverter(typeof(JobIdConverter)), JsonTypes("string", "integer"), JsonPropertyOrder(-1)]
    public required JobId JobId { get; init; }

    [JsonPropertyOrder(-1)]
    public JobStatus Status { get; init; }

    [Description("Once completed. The URL needs no key, and works for as long as the chart is kept.")]
    public string? ChartUrl { get; init; }

    [Description("Once completed: a description of the chart in words.")]
    public string? AltText { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }

    [Description("Once failed: the cause, such as dataset_not_found.")]
    public string? ErrorCode { get; init; }

    public string? ErrorMessage { get; init; }

    public string? ErrorField { get; init; }

    protected static T WithOutcome<T>(T report, JobRun run, string chartBaseUrl)
        where T : JobReport => run.Outcome switch
        {
            null => report,
            { IsFailure: true } failure => report with
            {
                Status = JobStatus.Failed,
                ErrorCode = failure.ErrorCode,
                ErrorMessage = failure.ErrorMessage,
                ErrorField = failure.ErrorField,
            },
            var success => report with
            {
                Status = JobStatus.Completed,
                ChartUrl = $"{chartBaseUrl}/{run.ObjectName}",
                AltText = success.AltText,
                Warnings = success.Warnings,
            },
        };
}

/// <summary>The body that a job's <c>callback_url</c> receives.</summary>
internal sealed record CallbackRequest : JobReport
{
    [Description("The job's metadata, unchanged."), JsonPropertyOrder(1)]
    public required RawJson Metadata { get; init; }

    public static CallbackRequest From(Job job, JobRun run, string chartBaseUrl) => WithOutcome(
        new CallbackRequest { JobId = job.Id, Metadata = new RawJson(run.Metadata ?? "{}") }, run, chartBaseUrl);

    public ReadOnlyMemory<byte> ToJson() => PlainJson.Serialize(this, CoreContract.Default.CallbackRequest);

    /// <summary>Adds the callback's fields to a larger object.</summary>
    public void WriteFields(Utf8JsonWriter json) =>
        json.WriteFieldsOf(JsonElement.Parse(ToJson().Span, new JsonDocumentOptions { MaxDepth = int.MaxValue }));
}
