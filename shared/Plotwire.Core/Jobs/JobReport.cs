using System.Text.Json;
using Plotwire.Core.Documents;

namespace Plotwire.Core.Jobs;

/// <summary>What a caller is told of a run: the body of the callback, and the heart of the job's status.</summary>
internal static class JobReport
{
    public static string StatusOf(JobRun run) => run.Outcome switch
    {
        null => "pending",
        { IsFailure: true } => "failed",
        _ => "completed",
    };

    public static void WriteFields(Utf8JsonWriter json, Job job, JobRun run, string chartBaseUrl)
    {
        job.Id.WriteTo(json);
        json.WriteString("status", StatusOf(run));
        if (run.Outcome is { IsFailure: true } failure)
        {
            json.WriteString("error_code", failure.ErrorCode);
            json.WriteString("error_message", failure.ErrorMessage);
            json.WriteIfPresent("error_field", failure.ErrorField);
        }
        else if (run.Outcome is { } success)
        {
            json.WriteString("chart_url", $"{chartBaseUrl}/{run.ObjectName}");
            json.WriteString("alt_text", success.AltText);
            json.WriteArray("warnings", success.Warnings, json.WriteStringValue);
        }

        json.WritePropertyName("metadata");
        json.WriteRawValue(run.Metadata ?? "{}", skipInputValidation: true);
    }
}
