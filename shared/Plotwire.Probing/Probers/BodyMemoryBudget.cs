namespace Plotwire.Probing.Probers;

/// <summary>
/// Bounds the bytes that all probes together keep of bodies. Probes overlap, so a target that sends much and then
/// stalls would otherwise fill the memory.
/// </summary>
internal sealed class BodyMemoryBudget(long bytes)
{
    // The start of each body is free, so that such a target cannot starve the probes of small pages.
    private const int FreeBytes = 64 * 1024;

    private long _left = bytes;

    public Reservation Open() => new(this);

    /// <summary>What one probe holds, until it is disposed of.</summary>
    internal sealed class Reservation(BodyMemoryBudget budget) : IDisposable
    {
        private long _held;

        /// <exception cref="ProbeException">There is no room for a body of this length.</exception>
        public void GrowTo(long length)
        {
            var more = Math.Max(0, length - FreeBytes - _held);
            _held += more;
            if (more > 0 && Interlocked.Add(ref budget._left, -more) < 0)
            {
                // At once, so that the others that are growing need not fail with it.
                Dispose();
                throw new ProbeException("Too many large bodies are being read at once.", ProbeVerdict.Unknown);
            }
        }

        public void Dispose()
        {
            Interlocked.Add(ref budget._left, _held);
            _held = 0;
        }
    }
}
