namespace Plotwire.Data;

/// <summary>The part of a date that a column holds.</summary>
internal enum DatePart
{
    Year,
    Quarter,
    Month,
    Week,
    DayOfYear,
    Day,
    Weekday,
    Hour,
    Minute,
}

/// <summary>Joins a date that is spread over several columns into one column of times.</summary>
internal static class DateParts
{
    /// <summary>The minimum fraction of rows with a year whose parts must form a valid date.</summary>
    private const double MinShare = 0.6;

    /// <summary>Infers the date part of an integer column from its range and its name.</summary>
    public static DatePart? Of(ColumnNameWords name, double least, double most)
    {
        // "Month" and "start_month" are parts. "Sales per month" and "Months" are not.
        if (name.Words.Length > 3 || ColumnWords.PerUnit.IsIn(name))
        {
            return null;
        }

        return ColumnWords.DateParts
            .Where(part => least >= part.Least && most <= part.Most && (part.Words.Ends(name)
                || (part.Part == DatePart.Month && most == 12 && name.Words is [var first, _]
                    && part.Words.Has(first))))
            .Select(part => (DatePart?)part.Part)
            .FirstOrDefault();
    }

    /// <summary>Combines a year and other date parts into times. Null if there are no such columns.</summary>
    /// <param name="year">Years, as numbers or as text such as <c>2023/24</c>.</param>
    /// <param name="parts">The other parts that the table has.</param>
    public static TimeColumn? Join(Column year, IReadOnlyDictionary<DatePart, Column> parts)
    {
        year = FilledDown(year);
        var joined = parts.GetValueOrDefault(DatePart.DayOfYear) is NumberColumn dayOfYear && year is NumberColumn years
            ? Dates(year.Name, year.Length, row => DayOfYear(years.Values.Span[row], dayOfYear.Values.Span[row]))
            : WithDay(Periods(year, parts, DatePart.Month, "M"), parts)
                ?? Periods(year, parts, DatePart.Week, "W")
                ?? Periods(year, parts, DatePart.Month, "M")
                ?? Periods(year, parts, DatePart.Quarter, "Q");
        var dated = joined is null ? 0 : joined.Length - joined.Ticks.Span.Count(TimeColumn.Missing);
        return dated > year.Length * MinShare ? WithTimeOfDay(joined!, parts) : null;
    }

    /// <summary>Adds the hour and minute from other columns to dates that have no time of day.</summary>
    public static TimeColumn WithTimeOfDay(TimeColumn dates, IReadOnlyDictionary<DatePart, Column> parts)
    {
        if (dates is not { Kind: TimeKind.Date, Periods: null }
            || parts.GetValueOrDefault(DatePart.Hour) is not NumberColumn hours)
        {
            return dates;
        }

        var minutes = parts.GetValueOrDefault(DatePart.Minute) as NumberColumn;
        var ticks = dates.Ticks.ToArray();
        for (var row = 0; row < ticks.Length; row++)
        {
            var clock = (hours.Values.Span[row] * 60) + (minutes?.Values.Span[row] ?? 0);
            ticks[row] = ticks[row] == TimeColumn.Missing || clock is not (>= 0 and <= 25 * 60)
                ? TimeColumn.Missing
                : ticks[row] + ((long)clock * TimeSpan.TicksPerMinute);
        }

        return new TimeColumn(dates.Name, ticks, TimeKind.Local);
    }

    /// <summary>Fills in missing years: a printed table shows a year only on its first row.</summary>
    private static Column FilledDown(Column year)
    {
        var (rows, filled) = (new int[year.Length], 0);
        for (var row = 0; row < rows.Length; row++)
        {
            filled += year.IsMissing(row) ? 0 : 1;
            rows[row] = row > 0 && year.IsMissing(row) ? rows[row - 1] : row;
        }

        return filled * 3 <= rows.Length + 2 ? year.Take(rows) : year;
    }

    /// <summary>Reads "2024 M3" or "2024 March" for each pair of a year and a part.</summary>
    private static TimeColumn? Periods(
        Column year, IReadOnlyDictionary<DatePart, Column> parts, DatePart kind, string letter)
    {
        if (!parts.TryGetValue(kind, out var part))
        {
            return null;
        }

        var separator = part is NumberColumn ? " " + letter : " ";
        return PeriodColumn.Of(year.Name, DistinctValues.Of(year).Join(DistinctValues.Of(part), separator));
    }

    private static TimeColumn? WithDay(TimeColumn? months, IReadOnlyDictionary<DatePart, Column> parts)
    {
        if (months is not { Periods.Length: TimeStep.Month }
            || parts.GetValueOrDefault(DatePart.Day) is not NumberColumn days)
        {
            return null;
        }

        return Dates(months.Name, months.Length, row =>
        {
            if (months.IsMissing(row) || days.IsMissing(row))
            {
                return TimeColumn.Missing;
            }

            var month = new DateTime(months.Ticks.Span[row]);
            return Gregorian.Date(month.Year, month.Month, (int)days.Values.Span[row]);
        });
    }

    private static long DayOfYear(double year, double day) =>
        year is >= 1 and < 9999 && day is >= 1 and <= 366
            ? Gregorian.Date((int)year, 1, 1) + (((long)day - 1) * TimeSpan.TicksPerDay)
            : TimeColumn.Missing;

    private static TimeColumn Dates(string name, int rows, Func<int, long> dateAt) =>
        new(name, Enumerable.Range(0, rows).Select(dateAt).ToArray(), TimeKind.Date);
}
