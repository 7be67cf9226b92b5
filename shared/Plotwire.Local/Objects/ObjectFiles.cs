using System.Buffers;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Plotwire.Local.Objects;

/// <summary>
/// The contents of objects, each in a file with a random name. Object names are never used in paths, so path traversal
/// is impossible.
/// </summary>
internal sealed partial class ObjectFiles(StateFolder state)
{
    private const int ChunkSize = 80 * 1024;

    /// <summary>Copies <paramref name="content"/> to a new file, and flushes it to the disk.</summary>
    public async Task<(string Name, long Size)> CreateAsync(Stream content, CancellationToken cancellation)
    {
        var name = Ids.Random();
        var folder = Path.GetDirectoryName(PathOf(name))!;
        var chunk = ArrayPool<byte>.Shared.Rent(ChunkSize);
        try
        {
            using var file = OnDisk(() =>
            {
                Directory.CreateDirectory(folder);
                return File.OpenHandle(PathOf(name), FileMode.CreateNew, FileAccess.Write);
            });

            var size = 0L;
            while (await content.ReadAsync(chunk, cancellation) is var count and > 0)
            {
                OnDisk(() => RandomAccess.Write(file, chunk.AsSpan(0, count), size));
                size += count;
            }

            OnDisk(() => Flush(file, folder));
            return (name, size);
        }
        catch
        {
            Delete(name);
            throw;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(chunk);
        }
    }

    /// <returns>Null if the file has just been deleted.</returns>
    public Stream? Open(string name) => OnDisk(() =>
    {
        try
        {
            return new FileStream(PathOf(name), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    });

    public void Delete(string name)
    {
        try
        {
            File.Delete(PathOf(name));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // No object refers to the file any more, so the cleanup of orphaned files will delete it later.
        }
    }

    public IEnumerable<string> NamesOlderThan(DateTimeOffset time) => Directory.Exists(state.Objects)
        ? new DirectoryInfo(state.Objects).EnumerateFiles("*", SearchOption.AllDirectories)
            .Where(file => Ids.IsValid(file.Name) && file.LastWriteTimeUtc < time)
            .Select(file => file.Name)
        : [];

    // To survive a power cut, the file's folder entry must be flushed too. .NET cannot open a folder, so libc does.
    private static void Flush(SafeFileHandle file, string folder)
    {
        RandomAccess.FlushToDisk(file);
        if (OperatingSystem.IsLinux() && OpenForReading(folder, 0) is var descriptor and >= 0)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenForReading(string path, int flags);

    private static void OnDisk(Action use) => OnDisk(() =>
    {
        use();
        return true;
    });

    private static T OnDisk<T>(Func<T> use)
    {
        try
        {
            return use();
        }

        // .NET throws ArgumentOutOfRangeException when a file reaches its maximum size.
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new BackendException($"The object folder failed: {fault.Message}", fault);
        }
    }

    private string PathOf(string name) => Path.Combine(state.Objects, name[..2], name);
}
