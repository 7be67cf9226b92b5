using System.Text;

namespace Plotwire.Probing.Probers;

/// <summary>Reads lines, or a fixed number of bytes, from a server that may never stop sending.</summary>
internal sealed class LineReader(Stream stream, CancellationToken cancellation)
{
    private const int MaxLineLength = 64 * 1024;
    private const int MaxBytesRead = 1 << 20;

    private readonly byte[] _chunk = new byte[4096];
    private readonly List<byte> _unread = [];
    private int _total;

    /// <returns>Null at the end of the stream.</returns>
    public async Task<string?> ReadLineAsync()
    {
        while (!_unread.Contains((byte)'\n') && await FillAsync())
        {
            if (_unread.Count > MaxLineLength + _chunk.Length)
            {
                throw new ProbeException($"A line has more than {MaxLineLength} bytes.");
            }
        }

        var length = _unread.IndexOf((byte)'\n') is >= 0 and var end ? end + 1 : _unread.Count;
        return length == 0 ? null : Encoding.UTF8.GetString(Take(length)).TrimEnd('\n').TrimEnd('\r');
    }

    /// <returns>Fewer bytes than requested only at the end of the stream.</returns>
    public async Task<byte[]> ReadAsync(int count)
    {
        var hasMore = true;
        while (_unread.Count < count && hasMore)
        {
            hasMore = await FillAsync();
        }

        return Take(Math.Min(count, _unread.Count));
    }

    private byte[] Take(int count)
    {
        byte[] taken = [.. _unread[..count]];
        _unread.RemoveRange(0, count);
        return taken;
    }

    private async Task<bool> FillAsync()
    {
        var count = await stream.ReadAsync(_chunk, cancellation);
        _unread.AddRange(_chunk.AsSpan(0, count));
        _total += count;
        return _total <= MaxBytesRead
            ? count > 0
            : throw new ProbeException("The expected data is not in the first megabyte.");
    }
}
