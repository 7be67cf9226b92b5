namespace Plotwire.Data;

/// <summary>A parsed date, time of day or both. One cell cannot show the order of the date's parts.</summary>
internal record struct ParsedTimeText
{
    /// <summary>The date's three numbers, in the order of the text unless <see cref="Shape"/> says otherwise.</summary>
    public (int First, int Second, int Third) Parts { get; set; }

    public DateShape Shape { get; set; }

    /// <summary>The ticks since midnight, or null for a date alone.</summary>
    public long? TimeOfDay { get; set; }

    /// <summary>The minutes ahead of UTC, where the text gives them.</summary>
    public short? Offset { get; set; }

    /// <summary>Whether the zone is UTC by name, as with <c>Z</c>, and not by an offset of zero.</summary>
    public bool IsUtc { get; set; }

    /// <summary>The date order that is conventional for this punctuation.</summary>
    public DateOrder? ConventionalOrder { get; set; }

    /// <summary>Whether the date looks like <c>24-Jan-02</c>. By default, its year is last.</summary>
    public bool MayHaveYearFirst { get; set; }

    /// <summary>Reinterprets a date that <see cref="MayHaveYearFirst"/> with the year first.</summary>
    public readonly ParsedTimeText WithYearFirst() =>
        this with { Parts = (Gregorian.FullYear(Parts.Third), Parts.Second, Parts.First % 100) };

    public readonly TimeKind Kind =>
        TimeOfDay is null ? TimeKind.Date : IsUtc ? TimeKind.Utc : Offset is null ? TimeKind.Local : TimeKind.Offset;

    public readonly bool NeedsOrder => Shape is DateShape.YearLast or DateShape.ShortParts;

    /// <summary>The wall-clock time, or <see cref="TimeColumn.Missing"/> if invalid in that order.</summary>
    public readonly long TicksIn(DateOrder order)
    {
        var (first, second, third) = Parts;
        var date = (Shape, order) switch
        {
            (DateShape.None, _) or (DateShape.YearLast, DateOrder.YearMonthDay) => TimeColumn.Missing,
            (DateShape.YearFirst or DateShape.NamedMonth or DateShape.ShortYear, _) =>
                Gregorian.Date(first, second, third),
            (_, DateOrder.DayMonthYear) => Gregorian.Date(Gregorian.FullYear(third), second, first),
            (_, DateOrder.MonthDayYear) => Gregorian.Date(Gregorian.FullYear(third), first, second),
            _ => Gregorian.Date(Gregorian.FullYear(first), second, third),
        };
        var ticks = date + (TimeOfDay ?? 0);
        return Gregorian.IsInRange(ticks) && Gregorian.IsInRange(ticks - ((Offset ?? 0) * TimeSpan.TicksPerMinute))
            ? ticks
            : TimeColumn.Missing;
    }
}

/// <summary>What a date's format shows about the order of its parts.</summary>
internal enum DateShape
{
    /// <summary>A time of day alone.</summary>
    None,

    /// <summary><c>2024/3/22</c>: the parts are year, month and day.</summary>
    YearFirst,

    /// <summary><c>22 Mar 2024</c>: the parts are stored as year, month and day.</summary>
    NamedMonth,

    /// <summary><c>Mar-24</c>: stored as 1 March 2024, although it may mean 24 March.</summary>
    ShortYear,

    /// <summary><c>01/02/2024</c>: the day or the month is first.</summary>
    YearLast,

    /// <summary><c>01/02/03</c>: any part may be first.</summary>
    ShortParts,
}
