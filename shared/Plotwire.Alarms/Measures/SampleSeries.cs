using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Measures;

/// <summary>Samples in time order, which can be sliced into windows.</summary>
internal class SampleSeries(IEnumerable<MetricSample> samples)
{
    private readonly MetricSample[] _samples = [.. samples];

    /// <summary>Marks a source that has never had a value, as opposed to one with no recent values.</summary>
    public static SampleSeries NeverReported { get; } = new([]);

    /// <summary>The time of the source's very first value.</summary>
    public DateTimeOffset FirstValueAt { get; init; }

    /// <summary>The samples after <paramref name="from"/>, up to and including <paramref name="to"/>.</summary>
    public virtual ReadOnlySpan<MetricSample> Between(DateTimeOffset from, DateTimeOffset to) =>
        _samples.AsSpan(CountUpTo(from)..CountUpTo(to));

    private int CountUpTo(DateTimeOffset time)
    {
        var (low, high) = (0, _samples.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = _samples[middle].Ticks <= time.UtcTicks ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}

/// <summary>
/// Hourly roll-ups. A partly covered hour is weighted by its overlap, so a steady metric has the same sum in any
/// window.
/// </summary>
/// <param name="hours">Oldest first.</param>
/// <param name="latest">The time of the last point. The last hour is treated as ending there.</param>
internal sealed class HourlySampleSeries(IEnumerable<HourlyRollup> hours, DateTimeOffset latest)
    : SampleSeries(
        hours.Select(hour =>
            new MetricSample(hour.Start.UtcTicks, hour.Count, hour.Failures, hour.Sum, hour.Min, hour.Max)))
{
    public override ReadOnlySpan<MetricSample> Between(DateTimeOffset from, DateTimeOffset to) =>
        base.Between(from - HourlyRollup.Length, to).ToArray()
            .Select(hour => hour.Scaled(ShareOf(hour, from.UtcTicks, to.UtcTicks)))
            .Where(hour => hour.Count > 0)
            .ToArray();

    private double ShareOf(MetricSample hour, long from, long to)
    {
        // Start one tick early, so that an hour whose points all have the same time still has a length.
        var start = Math.Max(hour.Ticks, FirstValueAt.UtcTicks) - 1;
        var end = Math.Min(hour.Ticks + HourlyRollup.Length.Ticks - 1, latest.UtcTicks);
        return (double)(Math.Min(end, to) - Math.Max(start, from)) / Math.Max(1, end - start);
    }
}

/// <summary>One value, or the roll-up of one hour.</summary>
internal readonly record struct MetricSample(
    long Ticks, double Count, double Failures, double Sum, double Min, double Max)
{
    public static MetricSample Of(long ticks, double value) => new(ticks, 1, 0, value, value, value);

    public static MetricSample Of(SeriesPoint point) =>
        Of(point.Time.UtcTicks, point.Value) with { Failures = point.Failed ? 1 : 0 };

    public MetricSample Scaled(double share) =>
        this with { Count = Count * share, Failures = Failures * share, Sum = Sum * share };
}
