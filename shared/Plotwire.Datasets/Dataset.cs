using System.Text.Json.Serialization;
using Plotwire.Core.Uploads;
using Plotwire.Data;
using Plotwire.Datasets.Live;

namespace Plotwire.Datasets;

/// <summary>A named table in a workspace.</summary>
/// <param name="Workspace">The workspace that owns the dataset.</param>
/// <param name="Name">The name as written in the latest upload.</param>
/// <param name="ObjectName">
/// The Parquet file in the data bucket. Each change creates a new file, so a file can be cached. Empty for a live
/// dataset.
/// </param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Bytes">The approximate memory use of the table.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Newest">The newest upload that the dataset includes.</param>
internal sealed record Dataset(
    string Workspace,
    string Name,
    string ObjectName,
    int Rows,
    long Bytes,
    IReadOnlyList<ColumnReport> Columns,
    UploadVersion Newest)
{
    public static CollectionIndex<Dataset> ByWorkspace { get; } =
        new("workspace", dataset => dataset.Workspace, dataset => dataset.Name.ToUpperInvariant());

    public static CollectionSchema<Dataset> Schema { get; } = new("datasets", 1, DatasetJson.Default.Dataset)
    {
        Indexes = [ByWorkspace],
    };

    /// <summary>The newest upload that replaced the whole dataset. Older uploads are ignored.</summary>
    public UploadVersion? Replaced { get; init; }

    /// <summary>
    /// Whether the rows come from several uploads, so the file has a <see cref="RowOrigins"/> column.
    /// </summary>
    public bool IsMerged { get; init; }

    /// <summary>The model that stores the rows, if the dataset is live.</summary>
    public string? Model { get; init; }

    /// <summary>
    /// The model generation that this pointer belongs to. Each generation writes its own pointer before it accepts a
    /// change, so deleting an earlier generation hits a version conflict here and leaves this pointer alone.
    /// </summary>
    [JsonPropertyName("life")]
    public string? GenerationId { get; init; }

    [JsonIgnore]
    public string Key => UploadReceipt.DatasetKey(Workspace, Name);

    [JsonIgnore]
    public bool HasFile => ObjectName.Length > 0;

    /// <summary>A pointer that replaces <paramref name="before"/>. Superseded uploads stay superseded.</summary>
    public static Dataset PointerTo(SyncedModel model, Dataset? before) =>
        new(model.Workspace, model.DatasetName, "", 0, 0, [], new UploadVersion("", default, 0))
        {
            Model = model.Klass,
            GenerationId = model.Generation?.Id,
            Replaced = before?.Replaced,
        };

    public bool PointsAt(SyncedModel model) => model.Klass.Equals(Model, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Identifies the upload that a table came from, and orders it among other uploads.</summary>
internal sealed record UploadVersion(string File, DateTimeOffset Time, long Generation)
{
    /// <summary>
    /// Microseconds since 1970, which a double holds exactly. Cloud Storage does not guarantee the order of
    /// generations, so they only break a tie within one millisecond.
    /// </summary>
    [JsonIgnore]
    public long Order => (Time.ToUnixTimeMilliseconds() * 1_000) + (Generation % 1_000);

    public bool IsOlderThan(UploadVersion? other) => Order < other?.Order;
}
