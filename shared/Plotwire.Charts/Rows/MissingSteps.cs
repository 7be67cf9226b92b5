namespace Plotwire.Charts;

/// <summary>Adds the steps that are missing between rising times or years.</summary>
internal static class MissingSteps
{
    /// <summary>The calendar's instants with those of its empty steps, or null past <paramref name="most"/>.</summary>
    public static long[]? Fill(TimeSequence calendar, int most)
    {
        var (clock, step) = (calendar.Clock, calendar.Step!.Value);
        var instants = calendar.Instants.ToArray();
        if ((instants[^1] - instants[0]) / step.Ticks > most)
        {
            return null;
        }

        // Daily figures that never fall on a weekend are those of working days.
        bool IsWeekend(long instant) => clock.Read(instant).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
        var skipsWeekends = calendar.HasWholeSteps && step == Interval.Day && !instants.Any(IsWeekend);

        // Weeks may be dated by their Sunday, and hours by their half.
        var offset = step.Unit < TimeUnit.Month ? instants[0] - step.StartOfStep(instants[0], clock) : 0;
        var all = new List<long>(instants.Length);
        for (var i = 0; i < instants.Length && all.Count <= most; i++)
        {
            all.Add(instants[i]);
            var next = step.StartOfStep(instants[Math.Min(i + 1, instants.Length - 1)], clock);
            for (var start = After(instants[i]); start < next; start = After(start))
            {
                all.AddRange(skipsWeekends && IsWeekend(start) ? [] : [start + offset]);
            }
        }

        return all.Count > most ? null : [.. all.Order().Distinct()];

        // Rows in mixed offsets make a clock that may run backwards.
        long After(long instant) =>
            step.EndOfStep(instant, clock) is var end && end > instant ? end : instant + step.Ticks;
    }

    /// <summary>
    /// The years at their shortest distance, or null if some lie off that step or there are too many.
    /// </summary>
    public static double[]? Fill(double[] years, int most)
    {
        var step = years.Zip(years.Skip(1), (from, to) => to - from).DefaultIfEmpty(1).Min();
        var count = ((years[^1] - years[0]) / step) + 1;
        return count <= most && Array.TrueForAll(years, year => double.IsInteger(year) && (year - years[0]) % step == 0)
            ? [.. Enumerable.Range(0, (int)count).Select(nth => years[0] + (nth * step))]
            : null;
    }
}
