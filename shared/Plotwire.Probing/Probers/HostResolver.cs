using System.Net;

namespace Plotwire.Probing.Probers;

/// <summary>
/// Resolves host names. A lookup blocks and cannot be cancelled, so it runs on its own thread, where unresponsive DNS
/// zones cannot stall the thread pool. Concurrent callers for a host share one lookup. Results are not cached.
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
