namespace Plotwire.Data;

/// <summary>
/// Decides whether <c>01/02/2024</c> is in January or February, from the whole column and then the file.
/// </summary>
internal static class DateOrderChoice
{
    private const int RowsToSample = 5_000;

    /// <summary>Fewer steps than this may be in order, or regular, by chance.</summary>
    private const int MinSteps = 4;

    public static DateOrder Choose(RawColumn column, FileConventions conventions, ReadLog log)
    {
        if (conventions.GivenOrder is null && column.Statistics.HasNamedMonths)
        {
            WarnIfYearMayBeFirst(column, log);
        }

        var possible = column.Statistics.PossibleOrders();
        if (conventions.GivenOrder is not null || possible.Count == 1 || column.Statistics.AmbiguousDates == 0)
        {
            return conventions.GivenOrder ?? possible[0];
        }

        if (conventions.ProvenOrder is { } proven && possible.Contains(proven))
        {
            return proven;
        }

        var times = Sample(column);
        var readings = possible.ConvertAll(order => Read(times, order));
        DropUnlikelyYears(readings);
        var custom = times[0].ConventionalOrder ?? conventions.ConventionalOrder;

        // The evidence, from the strongest to the weakest.
        readings = [.. readings
            .OrderByDescending(reading => reading.Regularity.IsRegular)
            .ThenByDescending(reading => reading.Regularity.IsOrdered)
            .ThenBy(reading => reading.Regularity.IsRegular ? reading.Regularity.IrregularSteps : 0)
            .ThenByDescending(reading => reading.Order == custom)
            .ThenByDescending(reading => reading.Regularity is { IsMonthStarts: true, Steps: > MinSteps })
            .ThenBy(reading => reading.Regularity.IsOrdered ? reading.Regularity.SpanDays : 0)
            .ThenByDescending(reading => reading.Order == DateOrder.MonthDayYear)];

        var best = readings[0];
        if (readings.Skip(1).FirstOrDefault(other => !Beats(best, other)) is { } rival)
        {
            var (taken, other) = (Describe(best.Order), Describe(rival.Order));
            log.Warn($"The dates in column '{column.Name}' may be {taken} or {other}. They were read as {taken}, "
                + $"so that the first is {best.Dates.FirstOrDefault():yyyy-MM-dd}; "
                + $"set date_order={OverrideFor(rival.Order)} if that is wrong.");
        }

        return best.Order;
    }

    public static string Describe(DateOrder order) => order switch
    {
        DateOrder.DayMonthYear => "day-month-year",
        DateOrder.MonthDayYear => "month-day-year",
        _ => "year-month-day",
    };

    public static string OverrideFor(DateOrder order) =>
        string.Concat(Describe(order).Split('-').Select(part => part[0]));

    /// <summary>Warns if the year of <c>24-Jan-02</c> changes far more often than its day.</summary>
    private static void WarnIfYearMayBeFirst(RawColumn column, ReadLog log)
    {
        var dates = Sample(column);
        var (years, days) = (dates.DistinctBy(date => date.Parts.First), dates.DistinctBy(date => date.Parts.Third));
        if (dates.TrueForAll(date => date is { MayHaveYearFirst: true, Parts.First: > 2000 and <= 2031 })
            && years.Count() > 2 * days.Count())
        {
            log.Warn($"The dates in column '{column.Name}' may start with their year. They were read with the year "
                + $"last, so that the first is in {dates[0].Parts.First}; set date_order=ymd if that is wrong.");
        }
    }

    private static bool Beats(DateOrderCandidate best, DateOrderCandidate other) =>
        best.Dates.SequenceEqual(other.Dates)
        || (best.Regularity.Steps >= MinSteps
            && ((best.Regularity.IsOrdered && !other.Regularity.IsOrdered)
                || (best.Regularity.IsRegular && other.Regularity.IrregularSteps > best.Regularity.IrregularSteps)));

    /// <summary>In <c>22/03/24</c>, taking the day for the year spreads a few weeks over decades.</summary>
    private static void DropUnlikelyYears(List<DateOrderCandidate> readings)
    {
        const int Stretch = 3;
        if (readings.Find(reading => reading.Order == DateOrder.YearMonthDay) is not { } yearFirst)
        {
            return;
        }

        var span = yearFirst.Regularity.SpanDays;
        var otherSpan = readings.Where(reading => reading != yearFirst).Min(reading => reading.Regularity.SpanDays);
        if (span * Stretch >= otherSpan)
        {
            readings.RemoveAll(reading => reading == yearFirst && (span > otherSpan * Stretch || readings.Count > 2));
        }
        else if (yearFirst.Regularity.Steps >= MinSteps && yearFirst.Regularity.IsRegular && otherSpan > 12 * 366)
        {
            readings.RemoveAll(reading => reading != yearFirst);
        }
    }

    /// <summary>The first cell of each run of one date, so that minute bars count the same as daily bars.</summary>
    private static List<ParsedTimeText> Sample(RawColumn column)
    {
        var times = new List<ParsedTimeText>();
        for (var row = 0; row < column.Length && times.Count < RowsToSample; row++)
        {
            if (TimeScanner.TryParse(column.TextAt(row), out var time) && time.Shape != DateShape.None
                && (times.Count == 0 || times[^1].Parts != time.Parts))
            {
                times.Add(time);
            }
        }

        return times;
    }

    private static DateOrderCandidate Read(List<ParsedTimeText> times, DateOrder order)
    {
        var dates = times.Select(time => time.TicksIn(order))
            .Where(ticks => ticks != TimeColumn.Missing)
            .Select(ticks => DateOnly.FromDateTime(new DateTime(ticks)))
            .ToList();
        return new DateOrderCandidate(order, dates, DateRegularity.Of(dates));
    }

    private sealed record DateOrderCandidate(DateOrder Order, List<DateOnly> Dates, DateRegularity Regularity);
}
