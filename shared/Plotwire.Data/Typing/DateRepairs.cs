namespace Plotwire.Data;

/// <summary>Repairs dates that were already wrong in the file, but only if the repair puts them in order.</summary>
internal static class DateRepairs
{
    public static void Apply(RawColumn column, long[] ticks, ReadLog log)
    {
        if (column.Statistics is { AmbiguousDates: 0, HasNamedMonths: false } || IsOrdered(ticks))
        {
            return;
        }

        if (TryUse(SwappedBack(column, ticks), ticks))
        {
            log.Warn($"A spreadsheet had swapped day and month in the dates of column '{column.Name}' whose day is "
                + "12 or less. They were swapped back, which puts the column in order.");
        }
        else if (TryUse(WithEarlyCentury(ticks), ticks))
        {
            log.Warn($"The two-digit years before 50 at the old end of column '{column.Name}' were read as 19xx, "
                + "which puts the column in order.");
        }
    }

    /// <summary>
    /// A spreadsheet that opens dates in another country's order wrongly converts those with a day up to 12, and leaves
    /// the rest as text. This method detects that split at 12.
    /// </summary>
    private static long[]? SwappedBack(RawColumn column, long[] ticks)
    {
        if (column.Statistics.AmbiguousDates == column.Statistics.Times)
        {
            return null;
        }

        var repaired = ticks.ToArray();
        foreach (var (row, time) in Present(ticks))
        {
            var wasConverted = column[row].Form == CellForm.Time;
            if (wasConverted != (time.Day <= 12))
            {
                return null;
            }

            if (wasConverted)
            {
                repaired[row] = Gregorian.Date(time.Year, time.Day, time.Month) + time.TimeOfDay.Ticks;
            }
        }

        return repaired;
    }

    /// <summary>Repairs a long history whose two-digit years jump from 2049 back to 1950.</summary>
    private static long[]? WithEarlyCentury(long[] ticks)
    {
        var (before, after) = Present(ticks).Zip(Present(ticks).Skip(1)).FirstOrDefault(pair =>
            (pair.First.Time.Year, pair.Second.Time.Year) is (2049, 1950) or (1950, 2049));
        if (before == after)
        {
            return null;
        }

        var repaired = ticks.ToArray();
        foreach (var (row, time) in Present(ticks))
        {
            var isEarly = before.Time > after.Time ? row <= before.Row : row >= after.Row;
            repaired[row] = isEarly && time.Year > 2000 ? time.AddYears(-100).Ticks : time.Ticks;
        }

        return repaired;
    }

    private static bool TryUse(long[]? repaired, long[] ticks) =>
        repaired is not null && IsOrdered(repaired) && repaired.AsSpan().TryCopyTo(ticks);

    private static IEnumerable<(int Row, DateTime Time)> Present(long[] ticks) => Enumerable.Range(0, ticks.Length)
        .Where(row => ticks[row] != TimeColumn.Missing)
        .Select(row => (row, new DateTime(ticks[row])));

    private static bool IsOrdered(long[] ticks)
    {
        var (rises, falls, last) = (false, false, TimeColumn.Missing);
        foreach (var reading in ticks)
        {
            if (reading != TimeColumn.Missing)
            {
                rises |= reading > last && last != TimeColumn.Missing;
                falls |= reading < last;
                last = reading;
            }
        }

        return !(rises && falls);
    }
}
