using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>Converts date and time parts to ticks. Does not throw if a part is out of range.</summary>
internal static class Gregorian
{
    /// <summary>A two-digit year below this is in the 2000s.</summary>
    private const int CenturyPivot = 50;

    /// <summary>The midnight that starts a day, or <see cref="TimeColumn.Missing"/> if there is no such day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Date(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1
        && (day <= 28 || day <= DateTime.DaysInMonth(year, month))
            ? new DateTime(year, month, day).Ticks
            : TimeColumn.Missing;

    public static long TimeOfDayTicks(int hour, int minute, int second) =>
        ((hour * 3600L) + (minute * 60) + second) * TimeSpan.TicksPerSecond;

    public static int FullYear(int year) => year >= 100 ? year : year + (year < CenturyPivot ? 2000 : 1900);

    public static bool IsInRange(long ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;
}
