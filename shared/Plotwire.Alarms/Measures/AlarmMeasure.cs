namespace Plotwire.Alarms.Measures;

/// <summary>A number that can be taken over any window, such as "p95 of latency" or "errors / requests".</summary>
internal abstract class AlarmMeasure
{
    public abstract string Label { get; }

    /// <summary>What follows a value, with its space.</summary>
    public virtual string Unit => "";

    /// <summary>False for a number that only has a present, such as the count of a table's rows.</summary>
    public virtual bool HasPast => true;

    /// <summary>True for a total, which a window with less time in it has less of.</summary>
    public virtual bool Accumulates => false;

    /// <summary>
    /// Reads what windows of this length need, back to the one that ended <paramref name="reach"/> ago.
    /// </summary>
    /// <exception cref="Core.Jobs.JobException">The data cannot give this measure.</exception>
    public abstract Task<LoadedMeasure> LoadAsync(
        WorkspaceData data, TimeSpan window, TimeSpan reach, CancellationToken cancellation);
}

/// <summary>A measure with its data at hand.</summary>
/// <param name="At">Its value over the window that ends at a time, or null if that has no data.</param>
/// <param name="Begins">The time of the first value that there ever was, or null if there has been none.</param>
internal sealed record LoadedMeasure(Func<DateTimeOffset, double?> At, DateTimeOffset? Begins);

/// <summary>Where values come from.</summary>
internal abstract class MeasureSource
{
    public abstract string Label { get; }

    public virtual string Unit => "";

    public virtual bool HasPast => true;

    /// <param name="data">The workspace's data.</param>
    /// <param name="window">The length of the windows that will be cut.</param>
    /// <param name="span">How far back the oldest of them starts.</param>
    /// <param name="needsPoints">True if roll-ups will not do.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public abstract Task<SampleSeries> LoadAsync(
        WorkspaceData data, TimeSpan window, TimeSpan span, bool needsPoints, CancellationToken cancellation);
}

internal sealed class AggregatedMeasure(MeasureSource source, WindowAggregate aggregate) : AlarmMeasure
{
    public override string Label => $"{aggregate.Name} of {source.Label}";

    public override string Unit => aggregate == WindowAggregate.Count ? "" : source.Unit;

    public override bool HasPast => source.HasPast;

    public override bool Accumulates => aggregate.OfNothing is not null;

    public override async Task<LoadedMeasure> LoadAsync(
        WorkspaceData data, TimeSpan window, TimeSpan reach, CancellationToken cancellation)
    {
        var samples = await source.LoadAsync(data, window, window + reach, aggregate.NeedsPoints, cancellation);
        return new LoadedMeasure(
            end => aggregate.Of(samples.Between(end - window, end)),
            samples == SampleSeries.Unborn ? null : samples.Begins);
    }
}

/// <summary>
/// One measure divided by another. Below <paramref name="leastDivisor"/> there is too little to go by.
/// </summary>
internal sealed class RatioMeasure(AlarmMeasure dividend, AlarmMeasure divisor, double leastDivisor, string label) : AlarmMeasure
{
    public override string Label => label;

    public override async Task<LoadedMeasure> LoadAsync(
        WorkspaceData data, TimeSpan window, TimeSpan reach, CancellationToken cancellation)
    {
        var above = await dividend.LoadAsync(data, window, reach, cancellation);
        var below = await divisor.LoadAsync(data, window, reach, cancellation);
        return below with
        {
            At = end => below.At(end) is { } total and not 0 && Math.Abs(total) >= leastDivisor
                ? above.At(end) / total
                : null,
        };
    }
}
