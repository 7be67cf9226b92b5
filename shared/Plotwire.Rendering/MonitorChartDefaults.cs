using System.Text.Json.Nodes;
using Plotwire.Monitoring.Series;

namespace Plotwire.Rendering;

/// <summary>The default chart options for a monitor, which show its response times, outages and uptime.</summary>
internal static class MonitorChartDefaults
{
    private const int MaxOutagesShaded = 200;

    // An interval that is this many times longer than its neighbours is a gap with no probes.
    private const int GapSteps = 3;

    public static double Uptime(long probes, long failures) => 100.0 * (probes - failures) / probes;

    /// <summary>Puts an empty row into each pause, so that neither the line nor an outage is drawn across it.</summary>
    public static IEnumerable<HourlyRollup> WithGaps(IReadOnlyList<HourlyRollup> rows)
    {
        TimeSpan StepAfter(int row) =>
            row >= 0 && row + 1 < rows.Count ? rows[row + 1].Start - rows[row].Start : default;

        foreach (var (index, row) in rows.Index())
        {
            yield return row;
            var usual = new[] { StepAfter(index - 1), StepAfter(index + 1) }.Max();
            if (usual > TimeSpan.Zero && StepAfter(index) > usual * GapSteps)
            {
                yield return new HourlyRollup(row.Start + usual, 0, 0, double.NaN, double.NaN, double.NaN);
            }
        }
    }

    /// <param name="key">The monitor.</param>
    /// <param name="rows">Its results.</param>
    /// <param name="showsAll">False if the job's dates leave some of them out.</param>
    public static JsonObject Of(SeriesKey key, IReadOnlyList<HourlyRollup> rows, bool showsAll)
    {
        var options = new JsonObject
        {
            ["x_label"] = "",
            ["y_label"] = "",
            ["y_suffix"] = " ms",
            ["title"] = $"Response time of {key.Name}{(key.Region is null ? "" : $" from {key.Region}")}",
            ["annotations"] = new JsonArray([.. Outages(rows).TakeLast(MaxOutagesShaded)]),
        };
        if (showsAll)
        {
            // Rounded down, so that 100% means that nothing failed.
            var uptime = Math.Floor(Uptime(rows.Sum(row => row.Count), rows.Sum(row => row.Failures)) * 1000) / 1000;
            options["subtitle"] = FormattableString.Invariant($"Uptime {uptime:0.###}%");
        }

        return options;
    }

    private static IEnumerable<JsonObject> Outages(IReadOnlyList<HourlyRollup> rows)
    {
        for (var row = 0; row < rows.Count; row++)
        {
            var first = row;
            while (row < rows.Count && rows[row].Failures > 0)
            {
                row++;
            }

            if (row > first)
            {
                yield return new()
                {
                    ["type"] = "range",
                    ["from"] = rows[first].Start.UtcDateTime,
                    ["to"] = row < rows.Count ? rows[row].Start.UtcDateTime : null,
                    ["color"] = "#e5484d",
                };
            }
        }
    }
}
