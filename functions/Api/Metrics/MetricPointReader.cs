using Plotwire.Monitoring;
using Plotwire.Monitoring.Series;

namespace Plotwire.Functions.Api.Metrics;

/// <summary>
/// Reads the points of a <c>POST /v1/metrics</c>. One invalid point rejects them all, so none is silently lost.
/// </summary>
internal static class MetricPointReader
{
    private const string InvalidCode = "invalid_metric";

    // Keeps sums and squares of the values from overflowing.
    private const double MaxValue = 1e100;

    // A sender's clock may be a little fast. A point from next year would keep a heartbeat alive until then.
    private static readonly TimeSpan MaxAhead = TimeSpan.FromMinutes(10);

    /// <summary>Reads a list of points, or a single one.</summary>
    /// <exception cref="JobException">A point is invalid.</exception>
    public static ILookup<string, SeriesPoint> Read(JsonElement body, MonitorSettings settings, DateTimeOffset now)
    {
        var points = body.ValueKind != JsonValueKind.Array
            ? [FieldsOf(body, "")]
            : body.EnumerateArray().Select((item, index) => FieldsOf(item, $"[{index}]"));
        return points.Select(fields => Read(fields, settings, now)).ToLookup(entry => entry.Name, entry => entry.Point);
    }

    private static FieldReader FieldsOf(JsonElement item, string place) => item.ValueKind == JsonValueKind.Object
        ? new FieldReader(item, InvalidCode, place.Length == 0 ? "" : $"{place}.")
        : throw new JobException(
            InvalidCode,
            $"{(place.Length == 0 ? "The body" : place)} must be an object with a name and a value.",
            place);

    private static (string Name, SeriesPoint Point) Read(
        FieldReader fields, MonitorSettings settings, DateTimeOffset now)
    {
        fields.AllowOnly(ApiContract.Default.NewPointRequest);
        var name = fields.Text("name", SeriesKey.MetricRule, SeriesKey.IsMetricName)
            ?? throw fields.Missing("name", SeriesKey.MetricRule);

        // An event or a heartbeat needs no value. Null means a failed measurement, so it must not default to 1.
        var value = fields.Number("value", "a number", number => Math.Abs(number) <= MaxValue)
            ?? (fields.Mentions("value") ? throw fields.Invalid("value", "a number") : 1);
        var time = fields.Time("time") ?? now;
        if (time > now + MaxAhead || time < now - settings.RollupRetention)
        {
            throw fields.Invalid(
                "time",
                $"from {Durations.Describe(settings.RollupRetention)} ago to {Durations.Describe(MaxAhead)} ahead");
        }

        return (name, new SeriesPoint(time, value)
        {
            Kind = fields.Text("kind", SeriesPoint.MaxKindLength),
            Detail = fields.Text("message", "text", _ => true),
        });
    }
}
