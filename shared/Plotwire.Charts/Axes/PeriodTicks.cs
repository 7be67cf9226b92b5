namespace Plotwire.Charts;

/// <summary>Labels a time axis with a table's own names for its periods, such as "2024-W07" or "2023/24".</summary>
internal static class PeriodTicks
{
    /// <summary>With more weeks than this, month and year labels are easier to read.</summary>
    private const int MaxWeeks = 110;

    private static readonly int[] Strides = [1, 2, 4, 5, 10, 20, 50, 100, 200, 500];

    /// <summary>Ticks for every nth period name, or null if the axis should show dates instead.</summary>
    public static List<AxisTick>? Choose(
        IReadOnlyDictionary<long, string>? names,
        Func<long, double> placeOf,
        Interval? step,
        AxisScale scale,
        AxisSpace room)
    {
        var all = names?.OrderBy(name => name.Key)
            .Select(name => new AxisTick(placeOf(name.Key), PlainText.Label(name.Value)))
            .Where(tick => tick.Value >= scale.Min && tick.Value <= scale.Max)
            .ToList();
        if (all is null || (step is { Unit: TimeUnit.Week } && all.Count > MaxWeeks))
        {
            return null;
        }

        bool AreApart(AxisTick left, AxisTick right) => scale.Map(right.Value) - scale.Map(left.Value)
            >= ((room.Style.Width(left.Text) + room.Style.Width(right.Text)) / 2) + room.Style.Height;
        return Strides
            .Select(stride => all.Where((_, index) => index % stride == 0).ToList())
            .FirstOrDefault(ticks => ticks.Zip(ticks.Skip(1), AreApart).All(fits => fits));
    }
}
