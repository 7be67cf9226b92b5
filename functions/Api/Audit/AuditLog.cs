using Microsoft.Extensions.Logging;
using Plotwire.Functions.Api.Keys;

namespace Plotwire.Functions.Api.Audit;

/// <summary>Records who made each administrative change, in the log and in the store.</summary>
internal sealed partial class AuditLog(IDocumentStore documents, TimeProvider clock, ILogger<AuditLog> logger)
{
    private readonly DocumentCollection<AuditEntry> _entries = new(documents, AuditEntry.Schema);

    /// <summary>
    /// Call this after the change. It cannot be cancelled, because the change stays if the client disconnects.
    /// </summary>
    public Task RecordAsync(Caller caller, string action, string subject, string workspace)
    {
        LogChange(caller.KeyId, action, subject, workspace);
        var entry = new AuditEntry(clock.GetUtcNow(), caller.KeyId, action, subject, workspace);
        return _entries.PutAsync(Ids.Random(), entry, ifVersion: null, CancellationToken.None);
    }

    public Task<Page<Stored<AuditEntry>>> ListAsync(PageRequest page, CancellationToken cancellation) =>
        _entries.ListAsync(AuditEntry.ByAge, AuditEntry.AllEntries, page, cancellation);

    [LoggerMessage(
        LogLevel.Information,
        "Audit: key {Actor} did {Action} to {Subject} in {Workspace}",
        EventName = "audit")]
    private partial void LogChange(string actor, string action, string subject, string workspace);
}

internal sealed record AuditEntry(DateTimeOffset Time, string Actor, string Action, string Subject, string Workspace)
{
    public const string AllEntries = "*";

    private static readonly TimeSpan Retention = TimeSpan.FromDays(400);

    public static CollectionIndex<AuditEntry> ByAge { get; } =
        new("age", _ => AllEntries, entry => IndexPosition.NewestFirst(entry.Time));

    public static CollectionSchema<AuditEntry> Schema { get; } = new("audit", 1, ApiJson.Default.AuditEntry)
    {
        Indexes = [ByAge],
        ExpiresAt = entry => entry.Time + Retention,
    };
}
