using System.Text.Json.Serialization;
using Plotwire.Core.Documents;
using Plotwire.Core.Uploads;
using Plotwire.Data;
using Plotwire.Datasets.Live;

namespace Plotwire.Datasets;

/// <summary>A named table in a workspace.</summary>
/// <param name="Workspace">Whose it is.</param>
/// <param name="Name">The name as its latest upload spelled it.</param>
/// <param name="ObjectName">
/// Its Parquet file in the data bucket. Each change makes a new one, so it can be cached. A live dataset has none.
/// </param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Bytes">About how much memory the table takes.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Newest">The newest upload that went into it.</param>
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

    /// <summary>The newest upload that replaced it. Nothing older has any place in it.</summary>
    public UploadVersion? Replaced { get; init; }

    /// <summary>
    /// Its rows come from several uploads, so its file ends in the column of <see cref="RowOrigins"/>.
    /// </summary>
    public bool IsMerged { get; init; }

    /// <summary>The model that keeps its rows, if it is live.</summary>
    public string? Model { get; init; }

    /// <summary>
    /// The model's life that it was written for. Each life writes its own pointer before it takes a change, so the
    /// deletion of an earlier one finds another version here, and leaves it.
    /// </summary>
    public string? Life { get; init; }

    [JsonIgnore]
    public string Key => UploadReceipt.DatasetKey(Workspace, Name);

    [JsonIgnore]
    public bool HasFile => ObjectName.Length > 0;

    /// <summary>A pointer to take the place of <paramref name="before"/>. Superseded uploads stay superseded.</summary>
    public static Dataset PointerTo(SyncedModel model, Dataset? before) =>
        new(model.Workspace, model.DatasetName, "", 0, 0, [], new UploadVersion("", default, 0))
        {
            Model = model.Klass,
            Life = model.Life?.Id,
            Replaced = before?.Replaced,
        };

    public bool PointsAt(SyncedModel model) => model.Klass.Equals(Model, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Which upload a table came from, and where it stands among the others.</summary>
internal sealed record UploadVersion(string File, DateTimeOffset Time, long Generation)
{
    /// <summary>
    /// Microseconds since 1970, which a double holds exactly. Cloud Storage promises nothing about the order of
    /// generations, so they only settle a tie within one millisecond.
    /// </summary>
    [JsonIgnore]
    public long Order => (Time.ToUnixTimeMilliseconds() * 1_000) + (Generation % 1_000);

    public bool IsOlderThan(UploadVersion? other) => Order < other?.Order;
}
