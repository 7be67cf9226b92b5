using Plotwire.Core.Contract;
using Plotwire.ModelSync;

namespace Plotwire.Functions.NotifyCaller;

/// <summary>Publishes the outcome of a job with <c>model_sync</c>, as the pub_sub_model_sync gem would.</summary>
internal sealed class ModelSyncPublisher(
    ITopicPublisher topics, JobStore jobs, ModelSyncSettings sync, Settings settings)
{
    public async Task PublishAsync(Job job, JobRun run, CancellationToken cancellation)
    {
        // The gem treats the last message as the current state. So replays of a failing callback must not publish this
        // message again, and a run that a later run has replaced publishes nothing.
        if (job.ModelSync is not { } target
            || run.IsPublished
            || run.ObjectName != job.Latest.ObjectName
            || !settings.HasModule(Modules.Sync)
            || !sync.Workspaces.Contains(job.Workspace))
        {
            return;
        }

        var id = target.Id ?? job.Id;
        var payload = PlainJson.Object(json =>
        {
            WriteData(json, id, job, run);
            json.WriteStartObject("info");
            json.WriteString("klass", target.Klass);
            json.WriteString("action", target.Action);
            json.WriteEndObject();
            WriteHeaders(json, id, target, run);
        });
        var message = new TopicMessage(payload)
        {
            Attributes = new Dictionary<string, string>
            {
                [ModelSyncTopic.RequiredAttribute] = "true",
                [Workspaces.Attribute] = job.Workspace,
            },
        };
        await topics.PublishAsync(Topics.ModelSync, [message], cancellation);
        await jobs.MarkPublishedAsync(job.Key, run.ObjectName);
    }

    private void WriteData(Utf8JsonWriter json, JobId id, Job job, JobRun run)
    {
        json.WriteStartObject("data");
        var chartBaseUrl = settings.ChartBaseUrl
            ?? throw new SettingsException($"Outcomes wait until {Settings.ApiUrlName} is set.");
        json.WritePropertyName("id");
        id.WriteTo(json);
        CallbackRequest.From(job, run, chartBaseUrl).WriteFields(json);
        json.WriteTime("finished_at", run.Outcome!.Time);

        // The gem leaves an absent field unchanged, so clear the fields that an earlier run may have set.
        string[] cleared = run.Outcome.IsFailure ? ["chart_url", "alt_text"] : ["error_code", "error_message"];
        Array.ForEach(cleared, json.WriteNull);
        json.WriteEndObject();
    }

    private void WriteHeaders(Utf8JsonWriter json, JobId id, ModelSyncTarget target, JobRun run)
    {
        json.WriteStartObject("headers");
        json.WriteString("app_key", sync.AppKey);
        json.WriteString("ordering_key", $"{target.Klass}/{id}");
        json.WriteString("internal_key", $"{target.Klass}/{target.Action}/{id}");
        json.WriteString("uuid", Guid.Parse(Ids.Of(run.ObjectName)));
        json.WriteIfPresent("target_app_key", target.TargetAppKey);
        json.WriteEndObject();
    }
}
