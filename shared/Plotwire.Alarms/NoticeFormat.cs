using System.Globalization;

namespace Plotwire.Alarms;

/// <summary>Formats numbers and times for notices.</summary>
internal static class NoticeFormat
{
    private const int Digits = 4;

    /// <summary>Four significant digits, and every digit before the point.</summary>
    public static string Of(double value) => Math.Abs(value) switch
    {
        0 => "0",
        (< 1e-9 or >= 1e15) or double.NaN => value.ToString("G4", CultureInfo.InvariantCulture),
        var size => value.ToString(
            "#,0." + new string('#', Math.Max(0, Digits - 1 - (int)Math.Floor(Math.Log10(size)))),
            CultureInfo.InvariantCulture),
    };

    public static string Of(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);

    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{Of(count)} {noun}s";
}
