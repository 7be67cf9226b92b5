using Plotwire.Alarms.Notices;
using Plotwire.Core.Jobs;

namespace Plotwire.Alarms.Measures;

/// <summary>
/// Traces what a condition would have seen at each moment, so that its line crosses the threshold as it did.
/// </summary>
internal static class RollingWindow
{
    private const int Steps = 240;
    private const int WindowsBefore = 6;
    private const int MostHalvings = 8;

    /// <summary>
    /// How far back a chart goes: to the incident's start, and far enough before it to show what is usual.
    /// </summary>
    public static TimeSpan ReachFor(TimeSpan window, WorkspaceData data, DateTimeOffset start)
    {
        var length = data.Now - start;
        return length + new[] { window * WindowsBefore, length / 2 }.Max();
    }

    public static Task<AlarmChartLine> TraceAsync(
        AlarmMeasure measure, TimeSpan window, WorkspaceData data, DateTimeOffset start, CancellationToken cancellation) =>
        AsFarAsKeptAsync(measure.HasPast ? ReachFor(window, data, start) : TimeSpan.Zero, async reach =>
            Trace(measure.Label, await measure.LoadAsync(data, window, reach, cancellation), data.Now, reach));

    /// <summary>Halves the reach for as long as it asks for points that are gone, or for too many.</summary>
    public static async Task<T> AsFarAsKeptAsync<T>(TimeSpan reach, Func<TimeSpan, Task<T>> trace)
    {
        for (var halvings = 0; ; halvings++)
        {
            try
            {
                return await trace(reach);
            }
            catch (JobException) when (reach > TimeSpan.Zero)
            {
                reach = halvings < MostHalvings ? reach / 2 : TimeSpan.Zero;
            }
        }
    }

    public static AlarmChartLine Trace(string name, LoadedMeasure loaded, DateTimeOffset now, TimeSpan reach)
    {
        // Before its first value a count is 0, which is worth showing. A mean is only a blank.
        if (now - loaded.Begins is { } age && age < reach && loaded.At(now - reach) is null)
        {
            reach = age;
        }

        var steps = (int)Math.Clamp(reach.TotalMilliseconds, 0, Steps);
        var times = Enumerable.Range(0, steps).Select(step => now - (reach * (steps - step) / steps)).Append(now);
        return new AlarmChartLine(name, [.. times.Select(time => new AlarmChartMarker(time, loaded.At(time)))]);
    }
}
