using System.Text;

namespace Plotwire.Google.Tests.StandIn;

/// <summary>A bucket's rules: generations, preconditions, versioning and the documented limits.</summary>
internal sealed class StandInBucket(string name, bool isVersioned)
{
    private const int MaxNameBytes = 1024;
    private const int MaxMetadataBytes = 8 * 1024;

    private static readonly TimeSpan MinWriteInterval = TimeSpan.FromSeconds(1);

    private readonly Lock _changing = new();
    private readonly Dictionary<string, StandInObject> _live = [];
    private readonly List<StandInObject> _noncurrent = [];
    private long _lastGeneration;

    public string Name => name;

    /// <summary>Announces each finished object, as a notification configuration does.</summary>
    public Func<StandInObject, Task> OnFinalize { get; set; } = _ => Task.CompletedTask;

    public IReadOnlyList<StandInObject> Objects
    {
        get
        {
            lock (_changing)
            {
                return [.. _live.Values];
            }
        }
    }

    public async Task<StandInObject> WriteAsync(StandInObject sent, long? ifGenerationMatch)
    {
        Validate(sent);
        var stored = Store(sent, ifGenerationMatch);
        await OnFinalize(stored);
        return stored;
    }

    public StandInObject Find(string objectName, long? generation = null)
    {
        lock (_changing)
        {
            var live = _live.GetValueOrDefault(objectName);
            var found = generation is null || generation == live?.Generation
                ? live
                : _noncurrent.Find(old => old.Name == objectName && old.Generation == generation);
            return found ?? throw new StorageError(404, "notFound", $"No such object: {name}/{objectName}");
        }
    }

    public void Delete(string objectName)
    {
        lock (_changing)
        {
            Retire(Find(objectName));
        }
    }

    private static void Validate(StandInObject sent)
    {
        if (Encoding.UTF8.GetByteCount(sent.Name) is 0 or > MaxNameBytes
            || sent.Name is "." or ".."
            || sent.Name.AsSpan().ContainsAny('\r', '\n'))
        {
            throw StorageError.Invalid("The specified object name is not valid.");
        }

        var metadata = sent.Given["metadata"]?.AsObject() ?? [];
        if (metadata.Sum(pair => Encoding.UTF8.GetByteCount(pair.Key + (string?)pair.Value)) > MaxMetadataBytes)
        {
            throw StorageError.Invalid("The object's metadata is too large.");
        }

        if ((string?)sent.Given["crc32c"] is { } provided && provided != sent.Checksum)
        {
            throw StorageError.Invalid($"Provided CRC32C {provided} doesn't match calculated CRC32C {sent.Checksum}.");
        }
    }

    private StandInObject Store(StandInObject sent, long? ifGenerationMatch)
    {
        lock (_changing)
        {
            var now = DateTimeOffset.UtcNow;
            var live = _live.GetValueOrDefault(sent.Name);
            if (ifGenerationMatch is not null && ifGenerationMatch != (live?.Generation ?? 0))
            {
                throw new StorageError(412, "conditionNotMet", "At least one of the pre-conditions did not hold.");
            }

            if (now - live?.CreatedAt < MinWriteInterval)
            {
                throw new StorageError(429, "rateLimitExceeded", "The object exceeded the rate limit for mutations.");
            }

            if (live is not null)
            {
                Retire(live);
            }

            _lastGeneration = Math.Max(_lastGeneration + 1, now.ToUnixTimeMilliseconds() * 1_000);
            return _live[sent.Name] = sent with { Generation = _lastGeneration };
        }
    }

    private void Retire(StandInObject live)
    {
        _live.Remove(live.Name);
        if (isVersioned)
        {
            _noncurrent.Add(live);
        }
    }
}
