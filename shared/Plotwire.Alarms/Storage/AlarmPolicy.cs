using Plotwire.Notifications;

namespace Plotwire.Alarms.Storage;

/// <summary>The settings that apply to all alarms of a workspace.</summary>
/// <param name="Routes">The channels for each severity, in addition to an alarm's own channels.</param>
/// <param name="StormSize">This many incidents for the same channels in a short time form a storm.</param>
internal sealed record AlarmPolicy(IReadOnlyDictionary<Severity, IReadOnlyList<string>> Routes, int StormSize)
{
    public static AlarmPolicy Default { get; } = new(new Dictionary<Severity, IReadOnlyList<string>>(), StormSize: 5);

    public static CollectionSchema<AlarmPolicy> Schema { get; } = new("policies", 1, AlarmJson.Default.AlarmPolicy);

    public string[] ChannelsFor(AlarmRule rule, Severity severity) =>
        [.. rule.Channels.Union(Routes.GetValueOrDefault(severity, [])).Order(StringComparer.Ordinal)];
}

internal sealed class AlarmPolicyStore(IDocumentStore documents)
{
    private readonly DocumentCollection<AlarmPolicy> _policies = new(documents, AlarmPolicy.Schema);

    public async Task<AlarmPolicy> GetAsync(string workspace, CancellationToken cancellation) =>
        (await _policies.GetAsync(Ids.Of(workspace), cancellation))?.Value ?? AlarmPolicy.Default;

    public Task PutAsync(string workspace, AlarmPolicy policy, CancellationToken cancellation) =>
        _policies.UpdateAsync(Ids.Of(workspace), _ => policy, cancellation);
}
