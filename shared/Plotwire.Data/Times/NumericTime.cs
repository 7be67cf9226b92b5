namespace Plotwire.Data;

/// <summary>A way of writing a time as a number.</summary>
/// <param name="Name">The format's name in the report.</param>
/// <param name="Kind">The kind of the resulting times.</param>
/// <param name="Read">Converts a number to ticks, or to <see cref="TimeColumn.Missing"/>.</param>
internal sealed record NumericTime(string Name, TimeKind Kind, Func<decimal, long> Read)
{
    private const long Missing = TimeColumn.Missing;

    /// <summary>The year 2103 in seconds. A larger epoch value is assumed to be in a smaller unit.</summary>
    private const decimal MaxEpochSeconds = 4.2e9m;

    private static readonly (string Name, decimal PerSecond)[] EpochUnits =
        [("seconds", 1), ("milliseconds", 1e3m), ("microseconds", 1e6m), ("nanoseconds", 1e9m)];

    /// <summary><c>yyyyMMdd</c>, and the same with minutes or seconds.</summary>
    public static NumericTime Compact { get; } = new("yyyyMMdd", TimeKind.Local, ReadCompact);

    /// <summary>Ten digits, which also look like an epoch in 2030 or later.</summary>
    public static NumericTime CompactHours { get; } = new(
        "yyyyMMddHH", TimeKind.Local, value => value is >= 1.9e9m and < 1e10m ? ReadCompact(value * 100) : Missing);

    /// <summary>A spreadsheet's days since 1900. Dates before 1927 would look like years or counts.</summary>
    public static NumericTime Serial { get; } = new("spreadsheet serial", TimeKind.Local, ReadSerial);

    /// <summary>Epochs since 2001. Each value's size gives its unit, as exchanges have changed units.</summary>
    public static NumericTime RecentEpoch { get; } = new("epoch", TimeKind.Utc, value =>
        UnitOf(value) is { } unit && value >= 1e9m * unit.PerSecond ? ReadEpoch(value / unit.PerSecond) : Missing);

    /// <summary>Short or day-first digit formats, tried only if the name suggests a date.</summary>
    public static IReadOnlyList<NumericTime> DigitDates { get; } =
    [
        Digits("yyyyMM", null, value => (value / 100, value % 100, 1)),
        Digits("yyMMdd", DateOrder.YearMonthDay, value => (value / 10_000, value / 100 % 100, value % 100)),
        Digits("ddMMyy", DateOrder.DayMonthYear, value => (value % 100, value / 100 % 100, value / 10_000)),
        Digits("MMddyy", DateOrder.MonthDayYear, value => (value % 100, value / 10_000, value / 100 % 100)),
        Digits("ddMMyyyy", DateOrder.DayMonthYear, value => (value % 10_000, value / 10_000 % 100, value / 1_000_000)),
        Digits("MMddyyyy", DateOrder.MonthDayYear, value => (value % 10_000, value / 1_000_000, value / 10_000 % 100)),
    ];

    /// <summary>The order of the parts, if another format has the same parts in a different order.</summary>
    public DateOrder? Order { get; private init; }

    /// <summary>An epoch format in the unit of a typical value, or null if the value cannot be a time.</summary>
    public static NumericTime? Epoch(decimal typical) =>
        UnitOf(Math.Abs(typical)) is { } unit && Math.Abs(typical) >= 1e8m * unit.PerSecond
            ? new($"epoch {unit.Name}", TimeKind.Utc, value => ReadEpoch(value / unit.PerSecond))
            : null;

    private static (string Name, decimal PerSecond)? UnitOf(decimal value)
    {
        foreach (var unit in EpochUnits)
        {
            if (value < MaxEpochSeconds * unit.PerSecond)
            {
                return unit;
            }
        }

        return null;
    }

    private static long ReadEpoch(decimal seconds) => Math.Abs(seconds) < MaxEpochSeconds
        ? DateTime.UnixEpoch.Ticks + (long)(seconds * TimeSpan.TicksPerSecond)
        : Missing;

    private static long ReadCompact(decimal value)
    {
        if (value is not (>= 1e7m and < 1e14m) || !decimal.IsInteger(value))
        {
            return Missing;
        }

        var digits = (long)value * (value < 1e8m ? 1_000_000 : value is >= 1e11m and < 1e12m ? 100 : 1);
        var (date, clock) = ((int)(digits / 1_000_000), (int)(digits % 1_000_000));
        var ticks = PlausibleDate(date / 10_000, date / 100 % 100, date % 100);
        return ticks != Missing && clock < 240_000 && clock / 100 % 100 < 60 && clock % 100 < 60
            ? ticks + Gregorian.TimeOfDayTicks(clock / 10_000, clock / 100 % 100, clock % 100)
            : Missing;
    }

    private static long ReadSerial(decimal days) =>
        days is >= 10_000 and < 80_000 ? new DateTime(1899, 12, 30).Ticks + TicksOfDays(days) : Missing;

    /// <summary>Converts days to ticks, rounded to the input's precision: 0.39583 is 09:30, not 09:29:59.712.</summary>
    public static long TicksOfDays(decimal days)
    {
        var seconds = days * TimeSpan.SecondsPerDay;
        var slack = Math.Max(0.001, TimeSpan.SecondsPerDay * 0.5 / Math.Pow(10, days.Scale));
        var isWhole = Math.Abs((double)(seconds - Math.Round(seconds))) <= slack;
        return (long)(Math.Round(seconds, isWhole ? 0 : 3) * TimeSpan.TicksPerSecond);
    }

    private static NumericTime Digits(string name, DateOrder? order, Func<int, (int Year, int Month, int Day)> split)
    {
        // A leading zero may have been lost.
        var (least, most) = ((decimal)Math.Pow(10, name.Length - 2), (decimal)Math.Pow(10, name.Length));
        return new(name, TimeKind.Date, Read) { Order = order };

        long Read(decimal value) =>
            value >= least && value < most && decimal.IsInteger(value) && split((int)value) is var (year, month, day)
                ? PlausibleDate(name.Contains("yyyy") ? year : Gregorian.FullYear(year), month, day)
                : Missing;
    }

    private static long PlausibleDate(int year, int month, int day) =>
        year is >= 1800 and < 2200 ? Gregorian.Date(year, month, day) : Missing;
}
