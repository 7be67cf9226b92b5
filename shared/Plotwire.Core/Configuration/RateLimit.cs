using System.Globalization;

namespace Plotwire.Core.Configuration;

/// <summary>A count per period, written as <c>600/1m</c> or <c>600/m</c>.</summary>
internal sealed record RateLimit(int Count, TimeSpan Period)
{
    /// <returns>Null for <c>off</c>.</returns>
    /// <exception cref="FormatException">The text is not a rate.</exception>
    public static RateLimit? Parse(string text) => text.Split('/') switch
    {
        ["off"] => null,
        [var left, var right]
            when int.TryParse(left, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                && count > 0
                && Durations.Parse(right) is { Ticks: > 0 } period =>
            new RateLimit(count, period),
        _ => throw new FormatException($"'{text}' is neither a rate such as 600/1m nor off."),
    };

    public override string ToString() => FormattableString.Invariant($"{Count:N0} in {Period.TotalSeconds:0.###} s");
}
