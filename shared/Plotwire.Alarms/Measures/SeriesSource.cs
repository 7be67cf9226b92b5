using Plotwire.Core.Configuration;
using Plotwire.Core.Jobs;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Measures;

/// <summary>A metric's values, or a monitor's response times.</summary>
/// <param name="kind">Which of the two.</param>
/// <param name="name">Its name.</param>
/// <param name="onlyKind">The one kind of point that counts, if not all do.</param>
/// <param name="path">What leads to the condition's fields, for a refusal.</param>
internal sealed class SeriesSource(SeriesKind kind, string name, string? onlyKind, string path) : MeasureSource
{
    // A longer window is taken from roll-ups where it can be, since only its first hour is then an estimate.
    private static readonly TimeSpan LongestExact = TimeSpan.FromDays(1);

    public override string Label => onlyKind is null ? name : $"{name} ({onlyKind})";

    public override string Unit => kind == SeriesKind.Monitor ? " ms" : "";

    public override async Task<SampleSeries> LoadAsync(
        WorkspaceData data, TimeSpan window, TimeSpan span, bool needsPoints, CancellationToken cancellation)
    {
        var hoursWillDo = !needsPoints && onlyKind is null && window >= HourlyRollup.Length;
        var retention = hoursWillDo ? data.Settings.RollupRetention : data.Settings.PointRetention;
        if (span > retention)
        {
            throw Refusal($"looks back {Durations.Describe(span)}, but what it needs is kept for only "
                + $"{Durations.Describe(retention)} (PLOTWIRE_{(hoursWillDo ? "ROLLUP" : "POINT")}_RETENTION).");
        }

        if (await data.SeriesAsync(kind, name, cancellation) is not { } series)
        {
            if (kind == SeriesKind.Monitor)
            {
                await data.MonitorAsync(name, path + "monitor", cancellation);
            }

            return SampleSeries.Unborn;
        }

        var from = data.Now - span;
        if (!(hoursWillDo && window > LongestExact) && await series.HasPointsAsync(from, cancellation))
        {
            var points = await series.ReadAsync(from, cancellation);
            var chosen = points.Where(point => onlyKind is null || point.Kind == onlyKind);
            return new SampleSeries(chosen.Select(MetricSample.Of)) { Begins = series.Earliest };
        }

        var hours = hoursWillDo
            ? await series.ReadHoursAsync(from, cancellation)
            : throw Refusal(FormattableString.Invariant(
                $"takes in more than {SeriesView.MostPoints:N0} points of {name}. Shorten it, or post fewer."));
        return new HourlySampleSeries(hours, series.Latest) { Begins = series.Earliest };
    }

    private JobException Refusal(string fault) => new(AlarmRule.InvalidCode, $"{path}window {fault}", path + "window");
}
