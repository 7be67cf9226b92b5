using System.Globalization;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// One interval of a monitor. It depends only on the monitor and the time, so every process computes the same slot. Its
/// key is the idempotency key that allows only one point per slot in the series.
/// </summary>
internal readonly record struct ProbeSlot(DateTimeOffset Start, DateTimeOffset End)
{
    public string Key => Start.UtcTicks.ToString(CultureInfo.InvariantCulture);

    /// <summary>Slots are aligned to ticks, so a tick that is a few seconds late is still in its slot.</summary>
    public static ProbeSlot Of(Monitor monitor, DateTimeOffset time, TimeSpan tick)
    {
        var anchor = monitor.StartedAt.AddTicks(-(monitor.StartedAt.UtcTicks % tick.Ticks));
        var passed = Math.Max(0, (time - anchor).Ticks / monitor.Interval.Ticks);
        var start = anchor.AddTicks(passed * monitor.Interval.Ticks);
        return new ProbeSlot(passed == 0 ? monitor.StartedAt : start, start + monitor.Interval);
    }

    public bool Contains(DateTimeOffset time) => time >= Start && time < End;
}
