using System.Buffers.Binary;
using System.Text.Json.Nodes;

namespace Plotwire.Google.Tests.StandIn;

/// <summary>One generation of an object, with the properties that its writer gave it.</summary>
internal sealed record StandInObject(string Bucket, JsonObject Given, byte[] Content)
{
    private const uint Castagnoli = 0x82F63B78;

    // Computed from the polynomial, so that it checks the product's checksum independently.
    private static readonly uint[] Remainders = [.. Enumerable.Range(0, 256).Select(index => Enumerable.Range(0, 8)
        .Aggregate((uint)index, (sum, _) => (sum >> 1) ^ ((sum & 1) * Castagnoli)))];

    public string Name => (string?)Given["name"] ?? "";

    public string Checksum { get; } = ChecksumOf(Content);

    public long Generation { get; init; }

    public DateTimeOffset CreatedAt => DateTimeOffset.FromUnixTimeMilliseconds(Generation / 1_000);

    public static string ChecksumOf(byte[] content)
    {
        var sum = uint.MaxValue;
        foreach (var single in content)
        {
            sum = Remainders[(byte)(sum ^ single)] ^ (sum >> 8);
        }

        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, ~sum);
        return Convert.ToBase64String(bytes);
    }

    /// <summary>The object's resource, as the API and its notifications both give it.</summary>
    public string ToJson()
    {
        var resource = Given.DeepClone();
        resource["kind"] = "storage#object";
        resource["id"] = $"{Bucket}/{Name}/{Generation}";
        resource["bucket"] = Bucket;
        resource["generation"] = $"{Generation}";
        resource["metageneration"] = "1";
        resource["size"] = $"{Content.Length}";
        resource["crc32c"] = Checksum;
        resource["timeCreated"] = $"{CreatedAt.UtcDateTime:yyyy-MM-ddTHH:mm:ss.fffZ}";
        return resource.ToJsonString();
    }
}
