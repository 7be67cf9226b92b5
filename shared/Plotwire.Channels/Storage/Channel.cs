using System.Text.Json.Serialization;
using Plotwire.Channels.Templates;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;

namespace Plotwire.Channels.Storage;

/// <summary>A named way to reach someone.</summary>
/// <param name="Workspace">Whose it is.</param>
/// <param name="Name">What jobs and notifications call it.</param>
/// <param name="Type">The name of its <see cref="Sending.ChannelType"/>.</param>
/// <param name="Fields">Those of its fields that are not secret.</param>
/// <param name="Sealed">The others, encrypted.</param>
/// <param name="Revision">New whenever its owner changes a field.</param>
/// <param name="Templates">Its own wording, by kind of notification.</param>
/// <param name="CreatedAt">When it was created.</param>
internal sealed record Channel(
    string Workspace,
    string Name,
    string Type,
    IReadOnlyDictionary<string, string> Fields,
    string Sealed,
    string Revision,
    IReadOnlyDictionary<string, ChannelTemplates> Templates,
    DateTimeOffset CreatedAt)
{
    public const string Everyone = "*";
    public const string DisabledByOwner = "Its owner disabled it.";

    public static CollectionIndex<Channel> ByWorkspace { get; } =
        new("workspace", channel => channel.Workspace, channel => channel.Name);

    public static CollectionIndex<Channel> BySharing { get; } =
        new("shared", channel => channel.IsShared ? Everyone : null, channel => channel.Name);

    public static CollectionSchema<Channel> Schema { get; } = new("channels", 1, ChannelJson.Default.Channel)
    {
        Indexes = [ByWorkspace, BySharing],
    };

    /// <summary>Every workspace may send to it.</summary>
    public bool IsShared { get; init; }

    /// <summary>Its receiver has agreed, or need not.</summary>
    public bool IsVerified { get; init; }

    public string? DisabledReason { get; init; }

    /// <summary>The end of the pause that its service last asked for.</summary>
    public DateTimeOffset? PausedUntil { get; init; }

    public string Key => KeyOf(Workspace, Name);

    public string Status => DisabledReason is not null ? "disabled" : IsVerified ? "active" : "unverified";

    /// <summary>Why nothing is sent to it, if that is so.</summary>
    public string? Obstacle =>
        DisabledReason ?? (IsVerified ? null : $"It is not verified yet: POST /v1/channels/{Name}/verify.");

    public static string KeyOf(string workspace, string name) => Ids.Of(workspace, name);

    /// <summary>Its receiver has just agreed, which outweighs any earlier refusal but its owner's.</summary>
    public Channel Verified() =>
        this with { IsVerified = true, DisabledReason = DisabledReason == DisabledByOwner ? DisabledReason : null };
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(Channel))]
[JsonSerializable(typeof(Dictionary<string, string>))]
internal sealed partial class ChannelJson : JsonSerializerContext;
