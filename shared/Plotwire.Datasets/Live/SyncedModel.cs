using System.Text.Json.Serialization;
using Plotwire.Core.Claims;
using Plotwire.Core.Uploads;

namespace Plotwire.Datasets.Live;

/// <summary>
/// One of an application's models: its settings, and where its rows are. Rows are stored under the model, and a
/// <see cref="Dataset"/> only points here, so renaming the dataset moves no data.
/// </summary>
internal sealed record SyncedModel(string Workspace, string Klass, SyncedModelSettings Settings)
{
    public static CollectionIndex<SyncedModel> ByWorkspace { get; } =
        new("workspace", model => model.Workspace, model => model.Klass.ToUpperInvariant());

    public static CollectionSchema<SyncedModel> Schema { get; } = new("models", 1, LiveJson.Default.SyncedModel)
    {
        Indexes = [ByWorkspace],
    };

    /// <summary>Null before the model's first change, and after its dataset is deleted.</summary>
    [JsonPropertyName("life")]
    public SyncedModelGeneration? Generation { get; init; }

    public string Id => IdOf(Workspace, Klass);

    public string DatasetName => Settings.Dataset ?? Klass;

    public string DatasetKey => UploadReceipt.DatasetKey(Workspace, DatasetName);

    /// <summary>The ID ignores case, as dataset names do.</summary>
    public static string IdOf(string workspace, string klass) => Ids.Of(workspace, klass.ToUpperInvariant());
}

/// <summary>A model's rows, from its first change until its dataset is deleted.</summary>
/// <param name="Id">Random, so that a change left over from an earlier generation can be recognised.</param>
/// <param name="Fields">Every field that a change has set, so that their number can be limited.</param>
/// <param name="CompactedAt">When the snapshot was made, or else when the generation began.</param>
internal sealed record SyncedModelGeneration(string Id, IReadOnlyList<string> Fields, DateTimeOffset CompactedAt)
{
    /// <summary>The snapshot's file in the data bucket, once there is one.</summary>
    public string? Snapshot { get; init; }

    /// <summary>The number of rows in the snapshot.</summary>
    public int Rows { get; init; }

    /// <summary>The approximate memory use of the snapshot.</summary>
    public long Bytes { get; init; }

    /// <summary>The file that is being written to replace the snapshot.</summary>
    public string? Draft { get; init; }

    /// <summary>The lease of the process that is writing the draft.</summary>
    public Lease? Lease { get; init; }

    /// <summary>Obsolete files that may still exist, because a crash may have interrupted their deletion.</summary>
    [JsonPropertyName("litter")]
    public IReadOnlyList<string>? ObsoleteFiles { get; init; }

    [JsonIgnore]
    public IEnumerable<string?> Files => [Snapshot, Draft, .. ObsoleteFiles ?? []];
}
