namespace Plotwire.Core.DeadLetters;

/// <summary>The delay before each replay of a dead letter.</summary>
internal sealed class RetrySchedule
{
    private const double Jitter = 0.2;
    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromHours(24);

    private readonly TimeSpan[] _delays;

    private RetrySchedule(TimeSpan[] delays) => _delays = delays;

    public static RetrySchedule Default { get; } = Parse("10s,1m,5m,15m,30m,1h,2h,4h,6h,8h");

    public int Tries => _delays.Length;

    public TimeSpan Total => TimeSpan.FromTicks(_delays.Sum(delay => delay.Ticks));

    /// <exception cref="FormatException">The text is not a list of durations.</exception>
    public static RetrySchedule Parse(string text) =>
        new([.. text.Split(',', StringSplitOptions.TrimEntries).Select(Durations.Parse)]);

    /// <summary>The wait after <paramref name="triesMade"/> replays. Jitter only lengthens it.</summary>
    public TimeSpan DelayAfter(int triesMade, TimeSpan? retryAfter = null)
    {
        var scheduled = _delays[Math.Min(triesMade, _delays.Length - 1)] * (1 + (Jitter * Random.Shared.NextDouble()));
        var asked = retryAfter > MaxRetryAfter ? MaxRetryAfter : retryAfter;
        return asked > scheduled ? asked.Value : scheduled;
    }
}
