using System.Net;

namespace Plotwire.Probing.Probers;

/// <summary>
/// Looks names up. A lookup blocks its thread and cannot be cancelled, so it has a thread of its own, lest a few dead
/// zones stall the pool, and all who ask for a host meanwhile share it. No answer is kept.
/// </summary>
internal sealed class HostResolver(Func<string, IPAddress[]> resolve)
{
    private readonly Dictionary<string, Task<IPAddress[]>> _inFlight = new(StringComparer.OrdinalIgnoreCase);

    public Task<IPAddress[]> FindAsync(string host, CancellationToken cancellation)
    {
        lock (_inFlight)
        {
            if (!_inFlight.TryGetValue(host, out var lookup))
            {
                _inFlight[host] = lookup = Task.Factory.StartNew(
                    () =>
                        Resolve(host), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }

            return lookup.WaitAsync(cancellation);
        }
    }

    private IPAddress[] Resolve(string host)
    {
        try
        {
            return resolve(host);
        }
        finally
        {
            lock (_inFlight)
            {
                _inFlight.Remove(host);
            }
        }
    }
}
