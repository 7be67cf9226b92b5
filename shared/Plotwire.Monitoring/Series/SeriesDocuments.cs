using System.Globalization;
using System.Text.Json.Serialization;

namespace Plotwire.Monitoring.Series;

/// <summary>
/// The document with the newest points of a series. Points are numbered in arrival order, and older ones are sealed
/// into blocks and rolled up. So adding a point, or evaluating the last few, uses only this document.
/// </summary>
/// <param name="Key">Identifies the series.</param>
/// <param name="Epoch">Separates this series from a deleted one of the same name, whose blocks may still exist.</param>
/// <param name="Earliest">The time of its oldest point.</param>
/// <param name="ExpiresAt">When the series expires, unless more points arrive.</param>
internal sealed record SeriesHead(SeriesKey Key, string Epoch, DateTimeOffset Earliest, DateTimeOffset ExpiresAt)
{
    public static CollectionIndex<SeriesHead> Metrics { get; } =
        new("workspace", head => head.Key.Kind == SeriesKind.Metric ? head.Key.Workspace : null, head => head.Key.Name);

    public static CollectionSchema<SeriesHead> Schema { get; } = new("series", 1, SeriesJson.Default.SeriesHead)
    {
        Indexes = [Metrics],
        ExpiresAt = head => head.ExpiresAt,
    };

    /// <summary>How many blocks there are, expired ones included.</summary>
    public long Blocks { get; init; }

    /// <summary>The latest time of a point in any block.</summary>
    public DateTimeOffset LatestSealed { get; init; }

    /// <summary>The points that are not in a block yet, in arrival order.</summary>
    public IReadOnlyList<SeriesPoint> Tail { get; init; } = [];

    /// <summary>Hashes of the idempotency keys of the latest appends, used to detect duplicates.</summary>
    [JsonPropertyName("marks")]
    public IReadOnlyList<string> IdempotencyHashes { get; init; } = [];

    /// <summary>The number of the tail's first point.</summary>
    public long Sealed => Blocks * PointBlock.Size;

    public long Count => Sealed + Tail.Count;

    public string BlockId(long number) => Ids.Of(Epoch, number.ToString(CultureInfo.InvariantCulture));

    public string RollupBlockId(long period) => Ids.Of(Epoch, "hours", period.ToString(CultureInfo.InvariantCulture));
}

/// <summary>Points that arrived one after another. A block never changes.</summary>
/// <param name="Points">Exactly <see cref="Size"/> of them.</param>
/// <param name="LatestBefore">The latest time in any earlier block, which tells a reader when to stop.</param>
/// <param name="ExpiresAt">Never before an earlier block expires, so the remaining blocks have no gap.</param>
internal sealed record PointBlock(
    IReadOnlyList<SeriesPoint> Points, DateTimeOffset LatestBefore, DateTimeOffset ExpiresAt)
{
    /// <summary>Part of the stored format.</summary>
    public const int Size = 240;

    public static CollectionSchema<PointBlock> Schema { get; } = new("points", 1, SeriesJson.Default.PointBlock)
    {
        ExpiresAt = block => block.ExpiresAt,
    };
}

/// <summary>The roll-ups of one period of a series.</summary>
/// <param name="Hours">Oldest first.</param>
/// <param name="Through">Points with a number below this are already included, so none is counted twice.</param>
/// <param name="ExpiresAt">When its last hour passes the retention period.</param>
internal sealed record RollupBlock(IReadOnlyList<HourlyRollup> Hours, long Through, DateTimeOffset ExpiresAt)
{
    // Part of the stored format.
    private const long PeriodTicks = 16 * TimeSpan.TicksPerDay;

    public static CollectionSchema<RollupBlock> Schema { get; } = new("rollups", 1, SeriesJson.Default.RollupBlock)
    {
        ExpiresAt = rollups => rollups.ExpiresAt,
    };

    public static long PeriodOf(DateTimeOffset time) => time.UtcTicks / PeriodTicks;

    public static DateTimeOffset EndOf(long period) => new((period + 1) * PeriodTicks, TimeSpan.Zero);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(SeriesHead))]
[JsonSerializable(typeof(PointBlock))]
[JsonSerializable(typeof(RollupBlock))]
internal sealed partial class SeriesJson : JsonSerializerContext;
