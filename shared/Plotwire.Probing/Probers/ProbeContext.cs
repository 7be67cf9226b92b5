using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Plotwire.Core.Egress;
using Plotwire.ProbeModules.Options;

namespace Plotwire.Probing.Probers;

/// <summary>
/// The state of a running probe. A probe gets addresses only from here, after the address guard has checked them.
/// </summary>
internal sealed class ProbeContext(
    string prober, AddressGuard guard, HostResolver resolver, CancellationToken cancellation)
{
    private const int DiscardPort = 9;

    private bool _hasResolved;

    public ProbeMetrics Metrics { get; } = new();

    public CancellationToken Cancellation => cancellation;

    public required BodyMemoryBudget BodyBudget { get; init; }

    public string? Hostname { get; init; }

    public bool MayPing { get; init; }

    /// <summary>What the probe is waiting for. It is used to explain a timeout.</summary>
    public string Phase { get; set; } = "resolve";

    public int? Status { get; set; }

    public DateTimeOffset? CertificateExpiresAt { get; set; }

    /// <summary>Enters a phase, whose time is counted until the result is disposed of.</summary>
    public PhaseTimer Time(string phase)
    {
        Phase = phase;
        return new PhaseTimer(this, phase, Stopwatch.GetTimestamp());
    }

    public async Task<IPAddress> ResolveAsync(string host, IpPreference preference)
    {
        // As in blackbox_exporter, these metrics describe the target, and not the hosts that it redirects to.
        var metrics = _hasResolved ? new ProbeMetrics() : Metrics;
        _hasResolved = true;
        metrics.Zero("dns_lookup_time_seconds", "ip_protocol", "ip_addr_hash");
        using var timing = Time("resolve");
        var found = await LookUpAsync(host);
        metrics.Set("dns_lookup_time_seconds", timing.Elapsed.TotalSeconds);

        var address = Choose(host, found, preference);
        metrics.Set("ip_protocol", address.AddressFamily == AddressFamily.InterNetwork ? 4 : 6);
        metrics.Set("ip_addr_hash", Fnv1A(address.GetAddressBytes()));
        return address;
    }

    public async Task<Stream> ConnectAsync(IPAddress address, int port)
    {
        using var timing = Time("connect");
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(address, port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static uint Fnv1A(byte[] bytes) => bytes.Aggregate(2166136261, (hash, next) => (hash ^ next) * 16777619);

    // Connecting a UDP socket sends nothing, and fails at once where this machine has no IPv6.
    private static bool HasRouteTo(IPAddress address)
    {
        if (address.AddressFamily == AddressFamily.InterNetwork)
        {
            return true;
        }

        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(address, DiscardPort);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private async Task<IPAddress[]> LookUpAsync(string host)
    {
        try
        {
            return IPAddress.TryParse(host, out var literal)
                ? [literal.IsIPv4MappedToIPv6 ? literal.MapToIPv4() : literal]
                : await resolver.FindAsync(host, cancellation);
        }
        catch (Exception fault) when (fault is ArgumentException or SocketException
        {
            SocketErrorCode: SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain,
        })
        {
            throw new ProbeException($"{host} does not resolve.");
        }
    }

    private IPAddress Choose(string host, IPAddress[] found, IpPreference preference)
    {
        var wanted = found.Where(address => preference.FallsBack || address.AddressFamily == preference.Family)
            .ToList();
        var allowed = wanted.FindAll(address => guard.Allows(host, address));
        if (allowed.Count == 0)
        {
            throw new ProbeException(wanted.Count == 0
                ? $"{host} has no address of the preferred_ip_protocol."
                : GuardedHttpClient.NotPublic(host));
        }

        return allowed.OrderBy(address => address.AddressFamily != preference.Family).FirstOrDefault(HasRouteTo)
            ?? throw new ProbeException($"{host} needs IPv6, which this machine lacks.", ProbeStatus.Unsupported);
    }

    // The exporter has no phases for TCP.
    private void AddDuration(string phase, TimeSpan time)
    {
        if (prober != "tcp")
        {
            Metrics.AddDuration(prober, time, prober == "dns" && phase == "tls" ? "connect" : phase);
        }
    }

    internal readonly struct PhaseTimer(ProbeContext probe, string phase, long started) : IDisposable
    {
        public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

        public void Dispose() => probe.AddDuration(phase, Elapsed);
    }
}
