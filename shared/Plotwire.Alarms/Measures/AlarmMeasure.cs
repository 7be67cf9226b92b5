namespace Plotwire.Alarms.Measures;

/// <summary>A number that can be taken over any window, such as "p95 of latency" or "errors / requests".</summary>
internal abstract class AlarmMeasure
{
    public abstract string Label { get; }

    /// <summary>The suffix of a value, including its leading space.</summary>
    public virtual string Unit => "";

    /// <summary>False if there is only a current value, such as the row count of a table.</summary>
    public virtual bool HasHistory => true;

    /// <summary>True for a sum or a count, which is smaller when only part of the window has data.</summary>
    public virtual bool Accumulates => false;

    /// <summary>
    /// Loads the data for windows of this length, back to the window that ended <paramref name="lookback"/> ago.
    /// </summary>
    /// <exception cref="Core.Jobs.JobException">The data cannot give this measure.</exception>
    public abstract Task<LoadedMeasure> LoadAsync(
        AlarmDataCache data, TimeSpan window, TimeSpan lookback, CancellationToken cancellation);
}

/// <summary>A measure whose data is loaded.</summary>
/// <param name="At">Gives the value of the window that ends at a time, or null if the window has no data.</param>
/// <param name="FirstValueAt">The time of the source's first value, or null if it has never had one.</param>
internal sealed record LoadedMeasure(Func<DateTimeOffset, double?> At, DateTimeOffset? FirstValueAt);

/// <summary>Where values come from.</summary>
internal abstract class MeasureSource
{
    public abstract string Label { get; }

    public virtual string Unit => "";

    public virtual bool HasHistory => true;

    /// <param name="data">The workspace's data.</param>
    /// <param name="window">The length of the windows that will be evaluated.</param>
    /// <param name="span">How long ago the oldest window starts.</param>
    /// <param name="needsPoints">True if raw points are required, and roll-ups cannot be used.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public abstract Task<SampleSeries> LoadAsync(
        AlarmDataCache data, TimeSpan window, TimeSpan span, bool needsPoints, CancellationToken cancellation);
}

internal sealed class AggregatedMeasure(MeasureSource source, WindowAggregate aggregate) : AlarmMeasure
{
    public override string Label => $"{aggregate.Name} of {source.Label}";

    public override string Unit => aggregate == WindowAggregate.Count ? "" : source.Unit;

    public override bool HasHistory => source.HasHistory;

    public override bool Accumulates => aggregate.EmptyValue is not null;

    public override async Task<LoadedMeasure> LoadAsync(
        AlarmDataCache data, TimeSpan window, TimeSpan lookback, CancellationToken cancellation)
    {
        var samples = await source.LoadAsync(data, window, window + lookback, aggregate.NeedsPoints, cancellation);
        return new LoadedMeasure(
            end => aggregate.Of(samples.Between(end - window, end)),
            samples == SampleSeries.NeverReported ? null : samples.FirstValueAt);
    }
}

/// <summary>
/// One measure divided by another. It has no value if the divisor is below <paramref name="minDivisor"/>.
/// </summary>
internal sealed class RatioMeasure(AlarmMeasure dividend, AlarmMeasure divisor, double minDivisor, string label)
    : AlarmMeasure
{
    public override string Label => label;

    public override async Task<LoadedMeasure> LoadAsync(
        AlarmDataCache data, TimeSpan window, TimeSpan lookback, CancellationToken cancellation)
    {
        var above = await dividend.LoadAsync(data, window, lookback, cancellation);
        var below = await divisor.LoadAsync(data, window, lookback, cancellation);
        return below with
        {
            At = end => below.At(end) is { } total and not 0 && Math.Abs(total) >= minDivisor
                ? above.At(end) / total
                : null,
        };
    }
}
