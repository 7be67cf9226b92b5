using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Measures;

/// <summary>Computes a measure at each past time, so the chart crosses the threshold when the alarm did.</summary>
internal static class RollingWindow
{
    private const int Steps = 240;
    private const int WindowsBefore = 6;
    private const int MaxHalvings = 8;

    /// <summary>How far back a chart goes: to the incident's start, plus enough time to show normal values.</summary>
    public static TimeSpan LookbackFor(TimeSpan window, AlarmDataCache data, DateTimeOffset start)
    {
        var length = data.Now - start;
        return length + new[] { window * WindowsBefore, length / 2 }.Max();
    }

    public static Task<AlarmChartLine> TraceAsync(
        AlarmMeasure measure,
        TimeSpan window,
        AlarmDataCache data,
        DateTimeOffset start,
        CancellationToken cancellation) =>
        WithinRetentionAsync(measure.HasHistory ? LookbackFor(window, data, start) : TimeSpan.Zero, async lookback =>
            Trace(measure.Label, await measure.LoadAsync(data, window, lookback, cancellation), data.Now, lookback));

    /// <summary>Retries with half the time range while it needs expired points or too many points.</summary>
    public static async Task<T> WithinRetentionAsync<T>(TimeSpan lookback, Func<TimeSpan, Task<T>> trace)
    {
        for (var halvings = 0; ; halvings++)
        {
            try
            {
                return await trace(lookback);
            }
            catch (JobException) when (lookback > TimeSpan.Zero)
            {
                lookback = halvings < MaxHalvings ? lookback / 2 : TimeSpan.Zero;
            }
        }
    }

    public static AlarmChartLine Trace(string name, LoadedMeasure loaded, DateTimeOffset now, TimeSpan lookback)
    {
        // Before the first value, a count is 0 and is worth showing. A mean has no value, so skip that time.
        if (now - loaded.FirstValueAt is { } age && age < lookback && loaded.At(now - lookback) is null)
        {
            lookback = age;
        }

        var steps = (int)Math.Clamp(lookback.TotalMilliseconds, 0, Steps);
        var times = Enumerable.Range(0, steps).Select(step => now - (lookback * (steps - step) / steps)).Append(now);
        return new AlarmChartLine(name, [.. times.Select(time => new AlarmChartMarker(time, loaded.At(time)))]);
    }
}
