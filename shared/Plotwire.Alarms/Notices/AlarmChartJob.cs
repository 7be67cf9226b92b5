using System.Globalization;

namespace Plotwire.Alarms.Notices;

/// <summary>
/// Converts an alarm chart to a chart job. The data is inline, so the image shows the state at the time of the notice
/// even if it is rendered later.
/// </summary>
internal static class AlarmChartJob
{
    private const string Red = "#e5484d";
    private const string Amber = "#dc8a00";

    /// <param name="alarmChart">What to draw.</param>
    /// <param name="subtitle">The alarm's name and state.</param>
    /// <param name="incident">The time range to shade, if any. With no end, it runs to the edge of the chart.</param>
    /// <returns>Null if the chart has no values.</returns>
    public static JsonElement? Of(
        AlarmChart alarmChart, string subtitle, (DateTimeOffset From, DateTimeOffset? To)? incident)
    {
        var values = alarmChart.Lines.SelectMany(line => line.Points)
            .Select(mark => mark.Value)
            .OfType<double>()
            .ToList();
        if (!values.Exists(double.IsFinite))
        {
            return null;
        }

        return JsonElement.Parse(PlainJson.Object(json =>
        {
            var hasPast = alarmChart.Lines[0].Points.Count > 1;
            json.WriteString("chart_type", hasPast ? "line" : "bar");
            json.WriteString("title", alarmChart.Title);
            json.WriteString("subtitle", subtitle);
            json.WriteNumber("width", 960);
            json.WriteNumber("height", 480);
            json.WriteString("x_label", "");
            json.WriteString("y_label", "");
            json.WriteString("y_suffix", alarmChart.Unit);
            if (values.Concat(alarmChart.Levels.Select(level => level.Value)).All(value => value >= 0))
            {
                json.WriteNumber("y_min", 0);
            }

            WriteData(json, alarmChart.Lines, hasPast);
            json.WriteStartArray("annotations");
            if (hasPast)
            {
                WriteShading(json, alarmChart, incident);
            }

            foreach (var level in alarmChart.Levels)
            {
                WriteLevel(json, level);
            }

            json.WriteEndArray();
        }).Span);
    }

    private static string Iso(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private static void WriteData(Utf8JsonWriter json, IReadOnlyList<AlarmChartLine> lines, bool hasPast)
    {
        json.WriteStartObject("data");
        json.WriteArray("x", lines[0].Points, mark => json.WriteStringValue(hasPast ? Iso(mark.Time) : "Now"));
        foreach (var line in lines)
        {
            // A single line has no legend. Name it "y", since a user's name could be mistaken for a price column.
            json.WriteArray(lines.Count == 1 ? "y" : line.Name, line.Points, mark =>
            {
                if (mark.Value is { } value && double.IsFinite(value))
                {
                    json.WriteNumberValue(value);
                }
                else
                {
                    json.WriteNullValue();
                }
            });
        }

        json.WriteEndObject();
    }

    private static void WriteShading(
        Utf8JsonWriter json, AlarmChart alarmChart, (DateTimeOffset From, DateTimeOffset? To)? incident)
    {
        foreach (var (from, to) in alarmChart.ShadedRanges.Where(range => !(range.To > incident?.From)))
        {
            WriteRange(json, from, to, Amber);
        }

        if (incident is var (start, end))
        {
            // An incident that has just begun has no width, so only its start line is visible.
            WriteRange(json, start, end, Red);
            json.WriteStartObject();
            json.WriteString("type", "vline");
            json.WriteString("x", Iso(start));
            json.WriteString("color", Red);
            json.WriteString("label", "Began");
            json.WriteEndObject();
        }
    }

    private static void WriteRange(Utf8JsonWriter json, DateTimeOffset from, DateTimeOffset? to, string color)
    {
        json.WriteStartObject();
        json.WriteString("type", "range");
        json.WriteString("from", Iso(from));
        json.WriteIfPresent("to", to is null ? null : Iso(to.Value));
        json.WriteString("color", color);
        json.WriteEndObject();
    }

    private static void WriteLevel(Utf8JsonWriter json, AlarmChartLevel level)
    {
        json.WriteStartObject();
        json.WriteString("type", "hline");
        json.WriteNumber("y", level.Value);
        json.WriteString("label", level.Label);
        json.WriteString("color", Red);
        json.WriteString("style", "dashed");
        json.WriteEndObject();
    }
}
