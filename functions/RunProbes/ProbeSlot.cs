using System.Globalization;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// One interval of a monitor. It follows from the monitor and the time alone, so every process agrees on it, and its
/// key lets only one point into the series.
/// </summary>
internal readonly record struct ProbeSlot(DateTimeOffset Start, DateTimeOffset End)
{
    public string Key => Start.UtcTicks.ToString(CultureInfo.InvariantCulture);

    /// <summary>Slots turn over on a tick, so one that comes a few seconds late is still in its own.</summary>
    public static ProbeSlot Of(Monitor monitor, DateTimeOffset time, TimeSpan tick)
    {
        var anchor = monitor.StartedAt.AddTicks(-(monitor.StartedAt.UtcTicks % tick.Ticks));
        var passed = Math.Max(0, (time - anchor).Ticks / monitor.Interval.Ticks);
        var start = anchor.AddTicks(passed * monitor.Interval.Ticks);
        return new ProbeSlot(passed == 0 ? monitor.StartedAt : start, start + monitor.Interval);
    }

    public bool Holds(DateTimeOffset time) => time >= Start && time < End;
}
