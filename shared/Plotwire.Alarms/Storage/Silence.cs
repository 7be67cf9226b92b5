using Plotwire.Core.Documents;
using Plotwire.Core.Ports;

namespace Plotwire.Alarms.Storage;

/// <summary>A time in which some alarms tell nobody. They still fire, and their history shows it.</summary>
/// <param name="Id">Its ID.</param>
/// <param name="Workspace">Whose it is.</param>
/// <param name="Alarms">Names, of which each may end in <c>*</c>.</param>
/// <param name="Tags">It also covers each alarm that has one of these.</param>
/// <param name="StartsAt">When it begins.</param>
/// <param name="Until">When it is over.</param>
/// <param name="By">Who made it.</param>
/// <param name="Reason">Why.</param>
internal sealed record Silence(
    string Id,
    string Workspace,
    IReadOnlyList<string> Alarms,
    IReadOnlyList<string> Tags,
    DateTimeOffset StartsAt,
    DateTimeOffset Until,
    string By,
    string? Reason = null)
{
    public static CollectionIndex<Silence> ByWorkspace { get; } =
        new("workspace", silence => silence.Workspace, silence => IndexPosition.NewestFirst(silence.Until));

    public static CollectionSchema<Silence> Schema { get; } = new("silences", 1, AlarmJson.Default.Silence)
    {
        Indexes = [ByWorkspace],
        ExpiresAt = silence => silence.Until,
    };

    public bool Covers(string alarm, IReadOnlyList<string> tags, DateTimeOffset now) =>
        StartsAt <= now && now < Until && (Tags.Intersect(tags).Any() || Alarms.Any(pattern => pattern.EndsWith('*')
            ? alarm.StartsWith(pattern[..^1], StringComparison.Ordinal)
            : alarm == pattern));
}

internal sealed class SilenceStore(IDocumentStore documents, TimeProvider clock)
{
    private readonly DocumentCollection<Silence> _silences = new(documents, Silence.Schema);

    private string Now => IndexPosition.NewestFirst(clock.GetUtcNow());

    public Task AddAsync(Silence silence, CancellationToken cancellation) =>
        _silences.PutAsync(silence.Id, silence, ifVersion: null, cancellation);

    public async Task<bool> DeleteAsync(string workspace, string id, CancellationToken cancellation) =>
        await _silences.GetAsync(id, cancellation) is { } stored
        && stored.Value.Workspace == workspace
        && await _silences.DeleteAsync(id, stored.Version, cancellation);

    /// <summary>Those that are not over, the last to end first.</summary>
    public Task<Page<Stored<Silence>>> ListAsync(string workspace, PageRequest page, CancellationToken cancellation) =>
        _silences.ListAsync(Silence.ByWorkspace, workspace, page with { Before = Now }, cancellation);

    /// <inheritdoc cref="ListAsync"/>
    public async Task<IReadOnlyList<Silence>> AllAsync(string workspace, CancellationToken cancellation) =>
        await _silences.ScanAsync(Silence.ByWorkspace, workspace, Now, cancellation)
            .Select(stored => stored.Value).ToListAsync(cancellation);
}
