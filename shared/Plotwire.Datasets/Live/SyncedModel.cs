using System.Text.Json.Serialization;
using Plotwire.Core.Claims;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Uploads;

namespace Plotwire.Datasets.Live;

/// <summary>
/// One of an application's models: its settings, and where its rows are. Rows are kept under the model, and a
/// <see cref="Dataset"/> only points here, so a new name moves nothing.
/// </summary>
internal sealed record SyncedModel(string Workspace, string Klass, ModelSettings Settings)
{
    public static CollectionIndex<SyncedModel> ByWorkspace { get; } =
        new("workspace", model => model.Workspace, model => model.Klass.ToUpperInvariant());

    public static CollectionSchema<SyncedModel> Schema { get; } = new("models", 1, LiveJson.Default.SyncedModel)
    {
        Indexes = [ByWorkspace],
    };

    /// <summary>Null until its first change, and after its dataset is deleted.</summary>
    public ModelGeneration? Life { get; init; }

    public string Id => IdOf(Workspace, Klass);

    public string DatasetName => Settings.Dataset ?? Klass;

    public string DatasetKey => UploadReceipt.DatasetKey(Workspace, DatasetName);

    /// <summary>Case makes no difference, as it makes none to a dataset's name.</summary>
    public static string IdOf(string workspace, string klass) => Ids.Of(workspace, klass.ToUpperInvariant());
}

/// <summary>A model's rows, from its first change until its dataset is deleted.</summary>
/// <param name="Id">Random, so that a change left over from an earlier life is known for one.</param>
/// <param name="Fields">Every field that a change has set, so that their number can be bounded.</param>
/// <param name="CompactedAt">When the snapshot was made, or else when the life began.</param>
internal sealed record ModelGeneration(string Id, IReadOnlyList<string> Fields, DateTimeOffset CompactedAt)
{
    /// <summary>The snapshot's file in the data bucket, once there is one.</summary>
    public string? Snapshot { get; init; }

    /// <summary>The snapshot's rows.</summary>
    public int Rows { get; init; }

    /// <summary>About how much memory the snapshot takes.</summary>
    public long Bytes { get; init; }

    /// <summary>The file that is being written to take the snapshot's place.</summary>
    public string? Draft { get; init; }

    /// <summary>That of whoever is writing the draft.</summary>
    public Lease? Lease { get; init; }

    /// <summary>Files that nobody needs, and whose deletion a crash may have cut short.</summary>
    public IReadOnlyList<string>? Litter { get; init; }

    [JsonIgnore]
    public IEnumerable<string?> Files => [Snapshot, Draft, .. Litter ?? []];
}
