using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Keys;

/// <summary>
/// Keeps one runaway client from starving the rest. A key may use a whole period's requests at once, and earns them
/// back evenly. Each instance counts for itself, since a shared count would cost every request a write.
/// </summary>
internal sealed class KeyRateLimiter(Settings settings, TimeProvider clock)
{
    // Only keys that exist get here, so strangers cannot make it grow.
    private readonly ConcurrentDictionary<string, Allowance> _allowances = [];

    /// <exception cref="ApiException">The key has no request left. A refused request uses none up.</exception>
    public void Charge(Caller caller)
    {
        if (settings.RateLimit is not { } rate)
        {
            return;
        }

        if (_allowances.GetOrAdd(caller.KeyId, _ => new Allowance(rate, clock)).Take() is { } wait)
        {
            throw new ApiException(
                StatusCodes.Status429TooManyRequests,
                "rate_limited",
                $"This key has made more requests than the limit of {rate} ({Settings.RateLimitName}).")
            {
                RetryAfter = wait,
            };
        }
    }

    private sealed class Allowance(RateLimit rate, TimeProvider clock)
    {
        private readonly Lock _lock = new();
        private double _left = rate.Count;
        private long _countedAt = clock.GetTimestamp();

        /// <returns>Null if there was a request to take, or else how long it is until there is one.</returns>
        public TimeSpan? Take()
        {
            lock (_lock)
            {
                var now = clock.GetTimestamp();
                var earned = clock.GetElapsedTime(_countedAt, now) / rate.Period * rate.Count;
                _left = Math.Min(rate.Count, _left + earned);
                _countedAt = now;
                if (_left < 1)
                {
                    return rate.Period * (1 - _left) / rate.Count;
                }

                _left--;
                return null;
            }
        }
    }
}
