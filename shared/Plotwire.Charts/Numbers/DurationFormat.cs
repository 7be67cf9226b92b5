using System.Globalization;

namespace Plotwire.Charts;

/// <summary>Writes and rounds numbers of seconds as a stopwatch shows them: 2:30, or 1:05:00.</summary>
internal static class DurationFormat
{
    public const int Hour = 3600;

    /// <summary>A number of seconds from this size on is written as an ordinary number.</summary>
    public const double MaxSeconds = 1e12;

    private const int Minute = 60;

    private static readonly double[] Steps =
        [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour, 24 * Hour];

    /// <summary>The shortest round duration that is not below <paramref name="least"/>.</summary>
    public static double RoundStep(double least) => least switch
    {
        < 1 or >= MaxSeconds => NumberWriter.RoundStep(least),
        <= 24 * Hour => Array.Find(Steps, step => step * 1.000001 >= least),
        _ => NumberWriter.RoundStep(least / Hour) * Hour,
    };

    /// <summary>Writes seconds that are not negative. The hours are left out if they are 0 and not asked for.</summary>
    public static string Write(double seconds, int decimals, bool withHours)
    {
        // Rounding comes first, so that 59.96 seconds become 1:00.0 and not 0:60.0.
        var digits = seconds.ToString($"F{decimals}", CultureInfo.InvariantCulture);
        var point = decimals == 0 ? digits.Length : digits.Length - decimals - 1;
        var (hours, rest) = Math.DivRem(long.Parse(digits.AsSpan(0, point), CultureInfo.InvariantCulture), Hour);
        var start = withHours || hours > 0 ? $"{hours}:{rest / Minute:00}" : $"{rest / Minute}";
        return $"{start}:{rest % Minute:00}{digits[point..]}";
    }
}
