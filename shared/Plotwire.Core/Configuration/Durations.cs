using Plotwire.Input;

namespace Plotwire.Core.Configuration;

/// <summary>Reads and writes durations of a fixed length. <see cref="WrittenDuration"/> has the grammar.</summary>
internal static class Durations
{
    private static readonly TimeSpan MaxDuration = TimeSpan.FromDays(36_500);

    private static readonly (string Suffix, TimeSpan Length)[] Units =
    [
        ("ms", TimeSpan.FromMilliseconds(1)),
        ("s", TimeSpan.FromSeconds(1)),
        ("m", TimeSpan.FromMinutes(1)),
        ("h", TimeSpan.FromHours(1)),
        ("d", TimeSpan.FromDays(1)),
    ];

    /// <summary>Formats a duration in the largest unit that gives a whole number.</summary>
    public static string Format(TimeSpan time)
    {
        var (suffix, length) = Units.LastOrDefault(unit => time.Ticks % unit.Length.Ticks == 0, Units[0]);
        return FormattableString.Invariant($"{time / length}{suffix}");
    }

    /// <exception cref="FormatException">The text is not a duration.</exception>
    public static TimeSpan Parse(string text) =>
        From(text) ?? throw new FormatException($"'{text}' is not a duration such as 250ms, 5s, 1m, 2h, 30d or 1w.");

    /// <returns>Null if the text is not a duration.</returns>
    public static TimeSpan? From(string text) =>
        WrittenDuration.Parse(text) is { Months: 0, Time: var time } && time <= MaxDuration ? time : null;

    /// <summary>For people to read, in its two largest units: <c>45 s</c>, <c>4 min 12 s</c>, <c>3 d</c>.</summary>
    public static string Describe(TimeSpan length)
    {
        length = length.TotalSeconds < 1 ? length : TimeSpan.FromSeconds(Math.Round(length.TotalSeconds));
        (int Count, string Unit)[] parts =
            [(length.Days, "d"), (length.Hours, "h"), (length.Minutes, "min"), (length.Seconds, "s")];
        var shown = parts.SkipWhile(part => part.Count == 0).Take(2).Where(part => part.Count != 0)
            .DefaultIfEmpty((Count: length.Milliseconds, Unit: "ms"));
        return string.Join(' ', shown.Select(part => FormattableString.Invariant($"{part.Count} {part.Unit}")));
    }
}
