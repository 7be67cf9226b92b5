using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Plotwire.Testing;

/// <summary>Polls until a condition is true. The timeout only ends a failing test; it does not check speed.</summary>
internal static class Eventually
{
    public static TimeSpan DefaultTimeout { get; } = TimeSpan.FromSeconds(90);

    public static async Task<T> GetAsync<T>(
        Func<Task<T>> read,
        Func<T, bool> isReady,
        TimeSpan? timeout = null,
        [CallerArgumentExpression(nameof(isReady))] string condition = "")
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            var value = await read();
            if (isReady(value))
            {
                return value;
            }

            Assert.True(
                Stopwatch.GetElapsedTime(started) < (timeout ?? DefaultTimeout), $"Never {condition}. Last: {value}");
            await Task.Delay(20);
        }
    }

    public static Task TrueAsync(
        Func<bool> isTrue,
        TimeSpan? timeout = null,
        [CallerArgumentExpression(nameof(isTrue))] string condition = "") =>
        GetAsync(() => Task.FromResult(isTrue()), value => value, timeout, condition);
}
