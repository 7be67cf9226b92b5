namespace Plotwire.Monitoring.Series;

/// <summary>The aggregates of all points in one UTC hour.</summary>
internal sealed record HourlyRollup(DateTimeOffset Start, long Count, long Failures, double Sum, double Min, double Max)
{
    public static TimeSpan Length { get; } = TimeSpan.FromHours(1);

    public double Mean => Sum / Count;

    /// <summary>Adds the points to the roll-ups, and returns all roll-ups, oldest first.</summary>
    public static HourlyRollup[] Merge(IEnumerable<HourlyRollup> hours, IEnumerable<SeriesPoint> points) =>
    [
        .. hours.Concat(points.Select(Of))
            .GroupBy(hour => hour.Start, (_, parts) => parts.Aggregate(Add))
            .OrderBy(hour => hour.Start),
    ];

    public static HourlyRollup Of(SeriesPoint point)
    {
        var start = new DateTimeOffset(point.Time.UtcTicks - (point.Time.UtcTicks % Length.Ticks), TimeSpan.Zero);
        return new HourlyRollup(start, 1, point.Failed ? 1 : 0, point.Value, point.Value, point.Value);
    }

    private static HourlyRollup Add(HourlyRollup one, HourlyRollup other) => new(
        one.Start,
        one.Count + other.Count,
        one.Failures + other.Failures,
        one.Sum + other.Sum,
        Math.Min(one.Min, other.Min),
        Math.Max(one.Max, other.Max));
}
