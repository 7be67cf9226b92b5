using System.Text.Json;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;
using Monitor = Plotwire.Monitoring.Monitors.Monitor;

namespace Plotwire.Functions.Api.Monitors;

/// <summary>A monitor as users see it: what it is, and how it stands at <paramref name="Now"/>.</summary>
internal sealed record MonitorView(Monitor Monitor, SeriesPoint? Latest, DateTimeOffset Now)
{
    private const string NoProbes = "No probe has come for two intervals. Is RunProbes running?";

    public static IReadOnlyList<string> Windows { get; } = ["24h", "7d", "30d"];

    /// <summary>The roll-ups of the longest window, where uptime is to be shown.</summary>
    public IReadOnlyList<HourlyRollup>? Hours { get; init; }

    public IReadOnlyList<(string Region, SeriesPoint? Latest)>? Votes { get; init; }

    public MonitorState State => Monitor switch
    {
        { IsDeleted: true } => MonitorState.Deleted,
        { IsDisabled: true } => MonitorState.Disabled,
        { Standing: { Reason: not null } standing } when !(Latest?.Time >= standing.Since) => standing.State,
        _ when Monitor.IsStale(Current?.Time ?? Monitor.StartedAt, Now) => MonitorState.Unknown,
        _ => Current switch
        {
            null => MonitorState.Pending,
            { Failed: true } => MonitorState.Down,
            _ => MonitorState.Up,
        },
    };

    // An older point is of another target, or from before a pause.
    private SeriesPoint? Current => Latest?.Time >= Monitor.StartedAt ? Latest : null;

    public static void WriteResult(Utf8JsonWriter json, SeriesPoint point)
    {
        json.WriteTime("time", point.Time);
        json.WriteString("state", point.Failed ? "down" : "up");
        json.WriteNumber("response_ms", point.Value);
        WriteNumber(json, "status_code", point.Status);
        json.WriteIfPresent("reason", point.Detail);
    }

    public static void WriteHour(Utf8JsonWriter json, HourlyRollup hour)
    {
        json.WriteTime("time", hour.Start);
        json.WriteNumber("probes", hour.Count);
        json.WriteNumber("failures", hour.Failures);
        json.WriteNumber("uptime", Percentage(hour.Count, hour.Failures));
        json.WriteNumber("mean_ms", Math.Round(hour.Mean, 2));
        json.WriteNumber("min_ms", hour.Min);
        json.WriteNumber("max_ms", hour.Max);
    }

    public static void WriteNumber(Utf8JsonWriter json, string name, int? number)
    {
        if (number is not null)
        {
            json.WriteNumber(name, number.Value);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("name", Monitor.Name);
        json.WriteString("target", Monitor.Target);
        json.WriteString("module", Monitor.Module);
        json.WriteString("interval", Durations.Format(Monitor.Interval));
        json.WriteIfPresent("timeout", Monitor.Timeout is { } timeout ? Durations.Format(timeout) : null);
        WriteNumber(json, "certificate_days", Monitor.CertificateDays);
        json.WriteArray("regions", Monitor.Regions, json.WriteStringValue);
        json.WriteNumber("quorum", Monitor.QuorumOf(Math.Max(1, Monitor.Regions.Count)));
        json.WriteBoolean("enabled", !Monitor.IsDisabled);
        json.WriteIfPresent("description", Monitor.Description);
        WriteStanding(json);
        json.WriteTime("created_at", Monitor.CreatedAt);
        json.WriteTime("updated_at", Monitor.UpdatedAt);
        json.WriteTime("deleted_at", Monitor.DeletedAt);
    }

    // Rounded down, so that 100 means no failure at all.
    private static decimal Percentage(long count, long failures) =>
        Math.Round(100m * (count - failures) / count, 3, MidpointRounding.ToZero);

    private static void WriteLast(Utf8JsonWriter json, SeriesPoint? point)
    {
        if (point is not null)
        {
            json.WriteStartObject("last_result");
            WriteResult(json, point);
            json.WriteEndObject();
        }
    }

    private void WriteStanding(Utf8JsonWriter json)
    {
        var standing = Monitor.Standing?.State == State ? Monitor.Standing : null;
        json.WriteString("state", PlainJson.NameOf(State));
        json.WriteTime("since", standing?.Since);
        json.WriteIfPresent("reason", State switch
        {
            MonitorState.Down => Latest!.Detail,
            MonitorState.Unknown => standing?.Reason ?? NoProbes,
            _ => standing?.Reason,
        });
        json.WriteTime("certificate_expires_at", Monitor.Standing?.CertificateExpiresAt);
        WriteLast(json, Latest);
        if (Hours is not null)
        {
            WriteUptime(json, Hours);
        }

        if (Votes is not null)
        {
            json.WriteObjects("by_region", Votes, (json, vote) =>
            {
                json.WriteString("region", vote.Region);
                WriteLast(json, vote.Latest);
            });
        }
    }

    private void WriteUptime(Utf8JsonWriter json, IReadOnlyList<HourlyRollup> hours)
    {
        json.WriteStartObject("uptime");
        foreach (var window in Windows)
        {
            var from = Now - Durations.Parse(window);
            if (hours.Where(hour => hour.Start + HourlyRollup.Length > from).ToList() is [_, ..] within)
            {
                json.WriteNumber(window, Percentage(within.Sum(hour => hour.Count), within.Sum(hour => hour.Failures)));
            }
            else
            {
                json.WriteNull(window);
            }
        }

        json.WriteEndObject();
    }
}
