namespace Plotwire.Probing.Probers;

/// <summary>
/// Limits the total memory that all probes use for response bodies. Probes overlap, so a target that sends a lot of
/// data and then stalls would otherwise fill the memory.
/// </summary>
internal sealed class BodyMemoryBudget(long bytes)
{
    // The start of each body is not counted, so that such a target cannot block the probes of small pages.
    private const int FreeBytes = 64 * 1024;

    private long _left = bytes;

    public Reservation Reserve() => new(this);

    /// <summary>The bytes that one probe has reserved. Dispose releases them.</summary>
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
                // Release the bytes now, so that other probes that are still reading do not fail too.
                Dispose();
                throw new ProbeException("Too many large bodies are being read at once.", ProbeStatus.Unknown);
            }
        }

        public void Dispose()
        {
            Interlocked.Add(ref budget._left, _held);
            _held = 0;
        }
    }
}
