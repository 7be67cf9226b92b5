namespace Plotwire.Core.Claims;

/// <summary>One owner's right to work on something, until a time.</summary>
internal sealed record Lease(string Owner, string Process, DateTimeOffset Until);

/// <summary>Grants leases to this process, and checks whether a lease is still valid.</summary>
internal sealed class Leases(Settings settings, TimeProvider clock)
{
    private readonly string _process = Ids.Random();

    public Lease Grant(TimeSpan length) => new(Ids.Random(), _process, clock.GetUtcNow() + length);

    public bool IsValid(Lease? lease) =>
        lease is not null && lease.Until > clock.GetUtcNow() && (lease.Process == _process || !settings.IsOnlyProcess);
}
