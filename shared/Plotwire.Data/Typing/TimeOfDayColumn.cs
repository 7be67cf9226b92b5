namespace Plotwire.Data;

/// <summary>A column with the time of day that belongs to a column of dates.</summary>
internal sealed class TimeOfDayColumn
{
    /// <summary>24:00:00 as digits.</summary>
    private const int Midnight = 240_000;

    /// <summary>The largest number in the column. It shows whether 930 is 09:30 or 00:09:30.</summary>
    private readonly double largest;

    private TimeOfDayColumn(RawColumn cells)
    {
        Cells = cells;
        var numbers = Enumerable.Range(0, cells.Statistics.Numbers > 0 ? cells.Length : 0).Select(cells.RoughNumberAt);
        largest = numbers.Where(number => number <= Midnight).DefaultIfEmpty().Max();
    }

    public RawColumn Cells { get; }

    /// <summary>The column as times of day, or null if its name and cells do not suggest them.</summary>
    public static TimeOfDayColumn? From(RawColumn column, bool amongPrices)
    {
        var statistics = column.Statistics;
        if (!PriceColumnNames.IsTimeOfDay(column.Words) || statistics.Total == 0)
        {
            return null;
        }

        // Outside a price table, a number in a column named "time" may just as well be a duration.
        if (statistics.TimesOfDay * 2 <= statistics.Total
            && !(statistics.Numbers * 2 > statistics.Total && (amongPrices || statistics.HasCodes)))
        {
            return null;
        }

        var clock = new TimeOfDayColumn(column);
        var tried = Math.Min(column.Length, 200);
        return statistics.TimesOfDay > 0
            || Enumerable.Range(0, tried).Count(row => clock.TryRead(row, out _)) * 10 >= tried * 9
            ? clock
            : null;
    }

    public bool TryRead(int row, out ParsedTimeText time)
    {
        if (Cells[row].Form == CellForm.Text && TimeScanner.TryParse(Cells.TextAt(row), out time))
        {
            return time.Shape == DateShape.None;
        }

        time = new ParsedTimeText { TimeOfDay = Cells.ExactNumberAt(row) is { } number ? TicksOf(number) : null };
        return time.TimeOfDay is not null;
    }

    private long? TicksOf(decimal number)
    {
        if (largest < 1)
        {
            return number is >= 0 and < 1 ? NumericTime.TicksOfDays(number) : null;
        }

        if (number is < 0 or > Midnight || !decimal.IsInteger(number))
        {
            return null;
        }

        var digits = (int)number * (largest <= 24 ? 10_000 : largest <= 2_400 ? 100 : 1);
        var (minute, second) = (digits / 100 % 100, digits % 100);
        return minute < 60 && second < 60 ? Gregorian.TimeOfDayTicks(digits / 10_000, minute, second) : null;
    }
}
