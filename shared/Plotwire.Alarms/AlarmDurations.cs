namespace Plotwire.Alarms;

internal static class AlarmDurations
{
    private static readonly TimeSpan Min = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Max = TimeSpan.FromDays(400);

    /// <summary>Reads a duration within the range that alarms and silences allow.</summary>
    public static TimeSpan? AlarmDuration(this FieldReader fields, string name, bool mayBeZero = false) =>
        fields.Duration(
            name,
            "a duration from 1s to 400d, such as 30s, 5m or 2h",
            length => length <= Max && (mayBeZero || length >= Min));
}
