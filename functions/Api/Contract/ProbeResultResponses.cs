using System.ComponentModel;
using System.Text.Json.Serialization;
using Plotwire.Monitoring.Series;
using Plotwire.Probing;

namespace Plotwire.Functions.Api.Contract;

internal sealed record ProbeResultResponse(
    DateTimeOffset Time,
    [Description("Only a test can be unsupported or unknown.")] ProbeStatus State,
    double? ResponseMs,
    int? StatusCode,
    string? Reason,
    [Description("Only a test has this field.")] DateTimeOffset? CertificateExpiresAt = null)
{
    public static ProbeResultResponse From(SeriesPoint point) =>
        new(point.Time, point.Failed ? ProbeStatus.Down : ProbeStatus.Up, point.Value, point.Status, point.Detail);
}

internal sealed record MonitorHourResponse(
    DateTimeOffset Time, long Probes, long Failures, decimal Uptime, double MeanMs, double MinMs, double MaxMs)
{
    public static MonitorHourResponse From(HourlyRollup hour) => new(
        hour.Start,
        hour.Count,
        hour.Failures,
        UptimeResponse.Percentage(hour.Count, hour.Failures),
        Math.Round(hour.Mean, 2),
        hour.Min,
        hour.Max);
}

[Description("The percentage of probes that found the target up, or null if there was no probe.")]
internal sealed record UptimeResponse(
    [property: JsonPropertyName("24h"), JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Day,
    [property: JsonPropertyName("7d"), JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Week,
    [property: JsonPropertyName("30d"), JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Month)
{
    public static readonly TimeSpan MaxWindow = TimeSpan.FromDays(30);

    public static UptimeResponse From(IReadOnlyList<HourlyRollup> hours, DateTimeOffset now)
    {
        decimal? Over(TimeSpan window) =>
            hours.Where(hour => hour.Start + HourlyRollup.Length > now - window).ToList() is [_, ..] within
                ? Percentage(within.Sum(hour => hour.Count), within.Sum(hour => hour.Failures))
                : null;

        return new UptimeResponse(Over(TimeSpan.FromDays(1)), Over(TimeSpan.FromDays(7)), Over(MaxWindow));
    }

    /// <summary>Rounded down, so that 100 means no failure at all.</summary>
    public static decimal Percentage(long count, long failures) =>
        Math.Round(100m * (count - failures) / count, 3, MidpointRounding.ToZero);
}
