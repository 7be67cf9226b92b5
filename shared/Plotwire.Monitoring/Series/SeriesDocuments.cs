using System.Globalization;
using System.Text.Json.Serialization;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;

namespace Plotwire.Monitoring.Series;

/// <summary>
/// The growing end of a series. Points are numbered as they arrive; the newest are here, and the rest have been sealed
/// into blocks and rolled up. So adding a point, or judging the last few, touches this one document.
/// </summary>
/// <param name="Key">Whose points they are.</param>
/// <param name="Epoch">Tells this series from an earlier one of its name, whose blocks may not have expired.</param>
/// <param name="Earliest">The time of its oldest point.</param>
/// <param name="ExpiresAt">When it goes, unless more points come.</param>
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

    /// <summary>The latest time in any of them.</summary>
    public DateTimeOffset LatestSealed { get; init; }

    /// <summary>The points that are in no block yet, as they arrived.</summary>
    public IReadOnlyList<SeriesPoint> Tail { get; init; } = [];

    /// <summary>Marks of the latest additions, by which a repeat is known.</summary>
    public IReadOnlyList<string> Marks { get; init; } = [];

    /// <summary>The number of the tail's first point.</summary>
    public long Sealed => Blocks * PointBlock.Size;

    public long Count => Sealed + Tail.Count;

    public string BlockId(long number) => Ids.Of(Epoch, number.ToString(CultureInfo.InvariantCulture));

    public string SheetId(long period) => Ids.Of(Epoch, "hours", period.ToString(CultureInfo.InvariantCulture));
}

/// <summary>Points that arrived one after another. A block never changes.</summary>
/// <param name="Points">Exactly <see cref="Size"/> of them.</param>
/// <param name="LatestBefore">The latest time in any earlier block, which tells a reader when to stop.</param>
/// <param name="ExpiresAt">Never sooner than an earlier block's, so the blocks that are kept have no gap.</param>
internal sealed record PointBlock(IReadOnlyList<SeriesPoint> Points, DateTimeOffset LatestBefore, DateTimeOffset ExpiresAt)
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
/// <param name="Through">It holds the points below this number, so that no point is counted twice.</param>
/// <param name="ExpiresAt">When the last of its hours is too old.</param>
internal sealed record RollupBlock(IReadOnlyList<HourlyRollup> Hours, long Through, DateTimeOffset ExpiresAt)
{
    // Part of the stored format.
    private const long PeriodTicks = 16 * TimeSpan.TicksPerDay;

    public static CollectionSchema<RollupBlock> Schema { get; } = new("rollups", 1, SeriesJson.Default.RollupBlock)
    {
        ExpiresAt = sheet => sheet.ExpiresAt,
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
