namespace Plotwire.Charts;

/// <summary>Adds the steps that are missing between sorted times or years.</summary>
internal static class MissingSteps
{
    /// <summary>The instants with the missing steps added, or null if more than <paramref name="most"/>.</summary>
    public static long[]? Fill(TimeSequence calendar, int most)
    {
        var (clock, step) = (calendar.Clock, calendar.Step!.Value);
        var instants = calendar.Instants.ToArray();
        if ((instants[^1] - instants[0]) / step.Ticks > most)
        {
            return null;
        }

        // Daily data that never falls on a weekend is treated as working-day data.
        bool IsWeekend(long instant) => clock.Read(instant).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
        var skipsWeekends = calendar.HasWholeSteps && step == Interval.Day && !instants.Any(IsWeekend);

        // Times may be offset within their step: a week dated by its Sunday, or an hour by its 30th minute.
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

        // If the rows have mixed UTC offsets, the local time may go backwards.
        long After(long instant) =>
            step.EndOfStep(instant, clock) is var end && end > instant ? end : instant + step.Ticks;
    }

    /// <summary>
    /// The years with gaps filled at the smallest step between them. Null if a year is off that step or there are too
    /// many.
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
