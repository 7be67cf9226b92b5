using System.Globalization;
using CloudNative.CloudEvents;
using Microsoft.Extensions.Logging;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;
using Plotwire.Datasets;
using Plotwire.Datasets.Live;
using Plotwire.ModelSync;

namespace Plotwire.Functions.SyncModel;

/// <summary>Hears of a change to one of an application's models, and stores it in that model's dataset.</summary>
internal sealed partial class SyncModelFunction(
    LiveDatasetWriter datasets,
    ModelSyncSettings sync,
    Settings settings,
    TimeProvider clock,
    ILogger<SyncModelFunction> logger)
    : ICloudEventFunction<MessagePublishedData>
{
    public static EventFunction Definition { get; } =
        EventFunction.Define<SyncModelFunction, MessagePublishedData>(
            "SyncModel", services => services.AddDatasets().AddModelSync());

    public async Task HandleAsync(CloudEvent cloudEvent, MessagePublishedData data, CancellationToken cancellationToken)
    {
        try
        {
            if (Read(cloudEvent, data.Message) is { } change)
            {
                await datasets.ApplyAsync(WorkspaceOf(data.Message), [change], cancellationToken);
            }
        }
        catch (JobException fault)
        {
            var isUnreadable = fault.Code is ErrorCodes.InvalidJson or ModelSyncMessage.InvalidChange;
            throw DeadLetterException.Park(isUnreadable ? FailureReasons.Unreadable : fault.Code, fault.Message);
        }
    }

    /// <returns>Null if the message is not for us.</returns>
    private ModelSyncMessage? Read(CloudEvent cloudEvent, PubsubMessage message)
    {
        if (!message.Attributes.ContainsKey(ModelSyncTopic.RequiredAttribute))
        {
            LogSkipped($"It lacks the {ModelSyncTopic.RequiredAttribute} attribute.");
            return null;
        }

        var (change, whySkipped) =
            ModelSyncMessage.Read(UserJson.Parse(message.Data, settings.Limits.JsonDepth), sync.AppKey);
        if (change is null)
        {
            LogSkipped(whySkipped!);
            return null;
        }

        // Messages that are published together can share a time. Their IDs, where those are numbers, usually rise.
        return change with
        {
            Published = message.PublishTime ?? cloudEvent.Time ?? clock.GetUtcNow(),
            Sequence = long.TryParse(message.MessageId, CultureInfo.InvariantCulture, out var number) ? number : 0,
        };
    }

    private string WorkspaceOf(PubsubMessage message) =>
        (ModelSyncTopic.WorkspaceOf(message, settings.Limits.JsonDepth) ?? Workspaces.Default) is var workspace
        && Workspaces.IsValid(workspace)
            ? workspace
            : throw DeadLetterException.Park(FailureReasons.Unreadable, $"The workspace must be {Workspaces.Rule}.");

    [LoggerMessage(LogLevel.Information, "Skipped a message: {Why}", EventName = "change_skipped")]
    private partial void LogSkipped(string why);
}
