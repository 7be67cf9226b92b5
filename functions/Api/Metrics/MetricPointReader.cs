using System.Text.Json;
using Plotwire.Alarms;
using Plotwire.Core.Configuration;
using Plotwire.Core.Jobs;
using Plotwire.Monitoring.Series;

namespace Plotwire.Functions.Api.Metrics;

/// <summary>
/// Reads the points of a <c>POST /v1/metrics</c>. One that is wrong refuses them all, so that none is lost.
/// </summary>
internal static class MetricPointReader
{
    private const string InvalidCode = "invalid_metric";

    // So that no sum or square of them overflows.
    private const double Largest = 1e100;

    // A sender's clock may be a little fast. A point from next year would keep a heartbeat alive until then.
    private static readonly TimeSpan MostAhead = TimeSpan.FromMinutes(10);

    /// <summary>Reads a list of points, or a single one.</summary>
    /// <exception cref="JobException">One is wrong.</exception>
    public static ILookup<string, SeriesPoint> Read(JsonElement body, Settings settings, DateTimeOffset now)
    {
        var forms = body.ValueKind != JsonValueKind.Array
            ? [FormOf(body, "")]
            : body.EnumerateArray().Select((item, index) => FormOf(item, $"[{index}]"));
        return forms.Select(form => Read(form, settings, now)).ToLookup(entry => entry.Name, entry => entry.Point);
    }

    private static Form FormOf(JsonElement item, string place) => item.ValueKind == JsonValueKind.Object
        ? new Form(item, InvalidCode, place.Length == 0 ? "" : $"{place}.")
        : throw new JobException(
            InvalidCode,
            $"{(place.Length == 0 ? "The body" : place)} must be an object with a name and a value.",
            place);

    private static (string Name, SeriesPoint Point) Read(Form form, Settings settings, DateTimeOffset now)
    {
        form.Read.AllowOnly(["name", "value", "time", "kind", "message"]);
        var name = form.Read.Text("name", SeriesKey.MetricRule, SeriesKey.IsMetricName)
            ?? throw form.Missing("name", SeriesKey.MetricRule);

        // An event or a heartbeat needs no value. A null is a measurement that failed, and 1 would be made up.
        var value = form.Number("value", "a number", number => Math.Abs(number) <= Largest)
            ?? (form.Read.Names.Contains("value") ? throw form.Read.Invalid("value", "a number") : 1);
        var time = form.Time("time") ?? now;
        if (time > now + MostAhead || time < now - settings.RollupRetention)
        {
            throw form.Read.Invalid(
                "time",
                $"from {Durations.Describe(settings.RollupRetention)} ago to {Durations.Describe(MostAhead)} ahead");
        }

        return (name, new SeriesPoint(time, value)
        {
            Kind = form.Read.Text("kind", SeriesPoint.LongestKind),
            Detail = form.Read.Text("message", "text", _ => true),
        });
    }
}
