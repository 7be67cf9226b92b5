namespace Plotwire.Alarms.Tests.Harness;

/// <summary>
/// A clock that moves only when a test advances it. Timers stay real, so the queue runs. Each call returns one tick
/// more than the last, because notices are ordered by when they were recorded.
/// </summary>
internal sealed class ManualClock : TimeProvider
{
    private long _ticks = new DateTimeOffset(2026, 3, 2, 10, 0, 0, TimeSpan.Zero).UtcTicks;

    public override DateTimeOffset GetUtcNow() => new(Interlocked.Increment(ref _ticks), TimeSpan.Zero);

    public void Advance(TimeSpan time) => Interlocked.Add(ref _ticks, time.Ticks);
}
