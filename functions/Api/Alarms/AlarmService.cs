using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Alarms;
using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Documents;
using Plotwire.Core.Jobs;
using Plotwire.Core.Notifications;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.Api.Notifications;

namespace Plotwire.Functions.Api.Alarms;

/// <summary>
/// Makes people's changes to alarms. It never opens or closes an incident, and sends nothing: the next round does.
/// </summary>
internal sealed class AlarmService(AlarmStore alarms, AlarmDataSources dataSources, NotificationValidator check, TimeProvider clock)
{
    private const int MaxParentDepth = 10;

    /// <exception cref="ApiException">There is none, or it is deleted and that will not do.</exception>
    public async Task<Alarm> FindAsync(
        string workspace, string name, bool evenDeleted, CancellationToken cancellation) =>
        await alarms.GetAsync(workspace, name, cancellation) is { } alarm && (evenDeleted || alarm.DeletedAt is null)
            ? alarm
            : throw ApiException.NotFound("alarm", name);

    public async Task<Alarm> CreateAsync(string workspace, JsonElement body, CancellationToken cancellation)
    {
        var fields = new FieldReader(body, AlarmRule.InvalidCode);
        var name = fields.Name("name") ?? throw fields.Missing("name", ChannelNames.Rule);
        var enabled = fields.Boolean("enabled") ?? true;
        var definition = AlarmDefinitions.Merge(null, fields);
        var rule = AlarmRule.Read(definition);
        await CheckNamesAsync(workspace, name, rule, fields, cancellation);
        var start = await StartAsync(workspace, rule, cancellation);

        var now = clock.GetUtcNow();
        return await alarms.UpdateAsync(
            workspace,
            name,
            old => old is { DeletedAt: null }
                ? null
                : new Alarm(workspace, name, definition, now, now, Resume(old, start)) { Enabled = enabled },
            cancellation)
            ?? throw new ApiException(
                StatusCodes.Status409Conflict, "alarm_exists", $"There is an alarm '{name}' already.", "name");
    }

    /// <summary>Keeps what the body leaves out, and removes what it sets to null.</summary>
    public async Task<Alarm> ChangeAsync(
        string workspace, string name, JsonElement body, bool restores, CancellationToken cancellation)
    {
        var fields = new FieldReader(body, AlarmRule.InvalidCode);
        if (fields.Name("name") is { } other && other != name)
        {
            throw fields.Invalid("name", "left as it is");
        }

        while (true)
        {
            var seen = await FindAsync(workspace, name, restores, cancellation);
            var changed = seen with
            {
                Definition = AlarmDefinitions.Merge(seen.Definition, fields),
                Enabled = fields.Boolean("enabled") ?? seen.Enabled,
                DeletedAt = null,
                UpdatedAt = clock.GetUtcNow(),
            };
            var rule = AlarmRule.Read(changed.Definition);
            await CheckNamesAsync(workspace, name, rule, fields, cancellation);
            var start = (changed.IsOn && !seen.IsOn)
                || !JsonElement.DeepEquals(ConditionsOf(seen), ConditionsOf(changed))
                ? await StartAsync(workspace, rule, cancellation)
                : null;

            // A round may have written meanwhile, which is no conflict. Another person's change is.
            var saved = await alarms.UpdateAsync(
                workspace,
                name,
                current => current?.UpdatedAt == seen.UpdatedAt
                    ? changed with { State = start is null ? current.State : Resume(current, start) }
                    : null,
                cancellation);
            if (saved is not null)
            {
                return saved;
            }
        }
    }

    public async Task DeleteAsync(string workspace, string name, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        _ = await alarms.UpdateAsync(
            workspace,
            name,
            alarm => alarm is { DeletedAt: null } ? alarm with { DeletedAt = now, UpdatedAt = now } : null,
            cancellation) ?? throw ApiException.NotFound("alarm", name);
    }

    /// <summary>
    /// Acknowledges an alarm's incident. People see a storm as one incident, so its members go together.
    /// </summary>
    public async Task<Alarm> AcknowledgeAsync(Alarm alarm, string by, string? note, CancellationToken cancellation)
    {
        var incident = alarm.State.Incident ?? throw new ApiException(
            StatusCodes.Status409Conflict, "not_firing", $"The alarm '{alarm.Name}' has no open incident.");
        var members = incident.Storm is null
            ? [alarm]
            : await alarms.ScanAsync(alarm.Workspace, cancellation)
                .Select(stored => stored.Value)
                .Where(other => other.State.Incident?.Storm == incident.Storm)
                .ToListAsync(cancellation);

        var mark = new Acknowledgement(clock.GetUtcNow(), by);
        await Parallel.ForEachAsync(members, cancellation, async (member, _) => await alarms.UpdateAsync(
            member.Workspace,
            member.Name,
            current => current?.State.Incident is { Acknowledged: null } open && open.Id == member.State.Incident!.Id
                ? current with
                {
                    State = current.State.WithEvent(
                        AlarmEventKind.Acknowledged, mark.Time, open with { Acknowledged = mark }, open.NotifiedChannels, note),
                }
                : null,
            cancellation));
        return await FindAsync(alarm.Workspace, alarm.Name, evenDeleted: true, cancellation);
    }

    private static JsonElement ConditionsOf(Alarm alarm) => alarm.Definition.GetProperty("conditions");

    /// <summary>
    /// An open incident, and the notices that are owed, outlive a change: the next round ends it if it should end. So
    /// do the kinds of event that are known and, unless the alarm was off, the events that have yet to be seen.
    /// </summary>
    private static AlarmState Resume(Alarm? old, AlarmState start) => old is null ? start : old.State with
    {
        WatchingSince = start.WatchingSince,
        Condition = start.Condition,
        Error = null,
        Memories = start.Memories.ToDictionary(
            memo => memo.Key,
            memo => old.State.Memories.GetValueOrDefault(memo.Key) is { Seen: not null } kept
                ? kept with { Seen = old.IsOn ? kept.Seen : memo.Value.Seen }
                : memo.Value),
    };

    /// <summary>
    /// Judges the condition once. That finds what it names but cannot have, and marks where its events start.
    /// </summary>
    private async Task<AlarmState> StartAsync(string workspace, AlarmRule rule, CancellationToken cancellation)
    {
        var data = dataSources.Of(workspace);
        var state = new AlarmState(data.Now);
        var context = new EvaluationContext(data, state.WatchingSince, state.Memories);
        var finding = await rule.Condition.EvaluateAsync(context, cancellation);
        var standing = finding.Error is { } fault ? throw fault : finding.State;
        return state with
        {
            Condition = standing == ConditionState.Firing ? ConditionState.Pending : standing,
            Memories = context.Memories,
        };
    }

    // Only what is given now: a channel that has gone since must not stop someone from disabling the alarm.
    private async Task CheckNamesAsync(
        string workspace, string name, AlarmRule rule, FieldReader given, CancellationToken cancellation)
    {
        await check.FindChannelsAsync(workspace, given.Has("channels") ? rule.Channels : [], "channels", cancellation);
        foreach (var (index, step) in (given.Has("escalation") ? rule.Escalation : []).Index())
        {
            await check.FindChannelsAsync(workspace, step.Channels, $"escalation[{index}].channels", cancellation);
        }

        var parent = given.Has("parent") ? rule.Parent : null;
        for (var height = 0; parent is not null; height++)
        {
            if (parent == name || height == MaxParentDepth)
            {
                throw given.Invalid(
                    "parent", $"an alarm that is not below this one, at most {MaxParentDepth} deep");
            }

            var above = await alarms.GetAsync(workspace, parent, cancellation);
            parent = above is { DeletedAt: null } ? AlarmRule.Read(above.Definition).Parent
                : height > 0 ? null
                : throw new JobException("alarm_not_found", $"parent: there is no alarm '{parent}'.", "parent");
        }
    }
}
