using System.ComponentModel;
using Plotwire.Core.Contract;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;
using Monitor = Plotwire.Monitoring.Monitors.Monitor;

namespace Plotwire.Functions.Api.Contract;

[Description("In a change, null restores a field's default.")]
internal sealed record MonitorFieldsRequest(
    string? Name,
    [Description("A URL, host:port or a host, as the module needs.")] string? Target,
    [Description("Default: http_2xx.")] string? Module,
    [Description("Whole seconds under serve, and whole minutes when deployed. A number is seconds. Default: 1m.")]
    [JsonTypes("string", "number")] string? Interval,
    [Description("At most 45s. Default: the module's timeout."), JsonTypes("string", "number")] string? Timeout,
    [Description("The monitor is down when its certificate has fewer days left."), JsonTypes("integer", "string")]
    int? CertificateDays,
    IReadOnlyList<string>? Regions,
    [Description("How many regions must find it down. Default: a majority."), JsonTypes("integer", "string")]
    int? Quorum,
    bool? Enabled,
    string? Description);

internal sealed record MonitorResponse(
    string Name,
    string Target,
    string Module,
    string Interval,
    string? Timeout,
    int? CertificateDays,
    IReadOnlyList<string> Regions,
    int Quorum,
    bool Enabled,
    string? Description,
    MonitorState State,
    DateTimeOffset? Since,
    [Description("Why the monitor is down, unsupported or unknown.")] string? Reason,
    DateTimeOffset? CertificateExpiresAt,
    ProbeResultResponse? LastResult,
    DateTimeOffset CreatedAt,
    DateTimeOffset UpdatedAt,
    DateTimeOffset? DeletedAt,
    UptimeResponse? Uptime = null,
    IReadOnlyList<RegionResultResponse>? ByRegion = null)
{
    private const string NoProbes = "No probe has run for two intervals. Is RunProbes running?";

    public static MonitorResponse From(Monitor monitor, SeriesPoint? latest, DateTimeOffset now)
    {
        var state = StateOf(monitor, latest, now);
        var status = monitor.Status?.State == state ? monitor.Status : null;
        return new MonitorResponse(
            monitor.Name,
            monitor.Target,
            monitor.Module,
            Durations.Format(monitor.Interval),
            monitor.Timeout is { } timeout ? Durations.Format(timeout) : null,
            monitor.CertificateDays,
            monitor.Regions,
            monitor.QuorumOf(Math.Max(1, monitor.Regions.Count)),
            !monitor.IsDisabled,
            monitor.Description,
            state,
            status?.Since,
            state switch
            {
                MonitorState.Down => latest!.Detail,
                MonitorState.Unknown => status?.Reason ?? NoProbes,
                _ => status?.Reason,
            },
            monitor.Status?.CertificateExpiresAt,
            latest is null ? null : ProbeResultResponse.From(latest),
            monitor.CreatedAt,
            monitor.UpdatedAt,
            monitor.DeletedAt);
    }

    private static MonitorState StateOf(Monitor monitor, SeriesPoint? latest, DateTimeOffset now)
    {
        // An older result is for another target, or from before a pause.
        var current = latest?.Time >= monitor.StartedAt ? latest : null;
        return monitor switch
        {
            { IsDeleted: true } => MonitorState.Deleted,
            { IsDisabled: true } => MonitorState.Disabled,
            { Status: { Reason: not null } status } when !(latest?.Time >= status.Since) => status.State,
            _ when monitor.IsStale(current?.Time ?? monitor.StartedAt, now) => MonitorState.Unknown,
            _ when current is null => MonitorState.Pending,
            _ => current.Failed ? MonitorState.Down : MonitorState.Up,
        };
    }
}

internal sealed record RegionResultResponse(string Region, ProbeResultResponse? LastResult);
