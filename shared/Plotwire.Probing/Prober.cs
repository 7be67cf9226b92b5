using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.RegularExpressions;
using Plotwire.Monitoring.Series;
using Plotwire.ProbeModules.Blackbox;
using Plotwire.ProbeModules.Options;
using Plotwire.ProbeModules.Storage;
using Plotwire.Probing.Probers;

namespace Plotwire.Probing;

/// <summary>Probes a target once, and converts every outcome to a verdict.</summary>
internal sealed class Prober(Settings settings, ProbeSettings probing, TimeProvider clock)
{
    /// <summary>The maximum timeout of a monitor's probe, so that a round ends before the next tick.</summary>
    public static TimeSpan MaxScheduledTimeout { get; } = TimeSpan.FromSeconds(45);

    /// <summary>A process has one prober, so all of its probes share this budget.</summary>
    public BodyMemoryBudget BodyBudget { get; init; } = new(64 << 20);

    public HostResolver Resolver { get; init; } = new(System.Net.Dns.GetHostAddresses);

    /// <summary>Probes a monitor's target with its module. The monitor's settings override the module's.</summary>
    public async Task<ProbeResult> ProbeAsync(Monitor monitor, ProbeModuleSet modules, CancellationToken cancellation)
    {
        if (modules.Find(monitor.Module) is not { } module || module.Options.ParseTarget(monitor.Target) is null)
        {
            var detail = modules.Own is null
                ? ProbeModuleSet.Unreadable
                : modules.Own.WarningOf(monitor.Module) ?? $"There is no module {monitor.Module} for such a target.";
            return new ProbeResult(ProbeStatus.Unknown, TimeSpan.Zero, new ProbeMetrics()) { Detail = detail };
        }

        var adjusted = module with
        {
            Timeout = monitor.Timeout ?? (module.Timeout < MaxScheduledTimeout ? module.Timeout : MaxScheduledTimeout),
            CertificateMargin = monitor.CertificateDays is { } days
                ? TimeSpan.FromDays(days)
                : module.CertificateMargin,
        };
        return await ProbeAsync(adjusted, monitor.Target, hostname: null, cancellation);
    }

    /// <param name="module">How to probe.</param>
    /// <param name="target">What to probe.</param>
    /// <param name="hostname">The host name to send in HTTP and TLS, if it differs from the target's.</param>
    /// <param name="cancellation">Abandons the probe, with no verdict.</param>
    public async Task<ProbeResult> ProbeAsync(
        ProbeModule module, string target, string? hostname, CancellationToken cancellation)
    {
        // The network runs in real time, so the timeout and the durations do not use the injected clock.
        using var inTime = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        inTime.CancelAfter(module.Timeout);
        var probe = new ProbeContext(module.Prober, settings.Egress, Resolver, inTime.Token)
        {
            BodyBudget = BodyBudget,
            Hostname = hostname,
            MayPing = probing.MayPing,
        };
        var started = Stopwatch.GetTimestamp();
        ProbeException? failure = null;
        try
        {
            var address = module.Options.ParseTarget(target)
                ?? throw new ProbeException($"The target must be {module.Options.TargetRule}.");
            await RunAsync(module.Options, probe, address);
            CheckCertificate(probe.CertificateExpiresAt, module.CertificateMargin);
        }
        catch (Exception fault) when (Explain(fault, probe, module) is { } explained)
        {
            cancellation.ThrowIfCancellationRequested();
            failure = explained;
        }

        var duration = Stopwatch.GetElapsedTime(started);
        probe.Metrics.Set("success", failure is null ? 1 : 0);
        probe.Metrics.Set("duration_seconds", duration.TotalSeconds);
        probe.Metrics.Set("timeout_seconds", module.Timeout.TotalSeconds);
        return new ProbeResult(failure?.Outcome ?? ProbeStatus.Up, duration, probe.Metrics)
        {
            Detail = failure is null
                ? null
                : Excerpt.Printable(Excerpt.Of(failure.Message, SeriesPoint.MaxDetailLength)),
            Status = probe.Status,
            CertificateExpiresAt = probe.CertificateExpiresAt,
        };
    }

    /// <summary>Returns if the target is up, and throws if not.</summary>
    private static Task RunAsync(IProbeOptions options, ProbeContext probe, Uri target) => options switch
    {
        HttpOptions http => new HttpProber(http).RunAsync(probe, target),
        TcpOptions tcp => new TcpProber(tcp).RunAsync(probe, target),
        DnsOptions dns => new DnsProber(dns).RunAsync(probe, target),
        IcmpOptions icmp => new IcmpProber(icmp).RunAsync(probe, target),
        _ => throw new UnreachableException($"There is no prober for {options.GetType().Name}."),
    };

    /// <returns>Null for an exception that is not a network error.</returns>
    private static ProbeException? Explain(Exception fault, ProbeContext probe, ProbeModule module) => fault switch
    {
        ProbeException known => known,

        // Match Plotwire's own errors first. They are not the target's failure, even if the timeout also passed.
        RegexMatchTimeoutException => new("A regular expression took too long on this answer.", ProbeStatus.Unknown),
        SocketException
        {
            SocketErrorCode: SocketError.TooManyOpenSockets
                or SocketError.NoBufferSpaceAvailable
                or SocketError.AddressNotAvailable,
        } => new($"This machine could not open a socket: {fault.Message}.", ProbeStatus.Unknown),
        _ when probe.Cancellation.IsCancellationRequested => new(FormattableString.Invariant(
            $"Timed out after {module.Timeout.TotalSeconds} s, in the {probe.Phase} phase.")),
        EndOfStreamException => new("The connection was closed before the answer was complete."),

        // The exception's message would quote the response, which may contain a password.
        HttpRequestException { HttpRequestError: HttpRequestError.InvalidResponse } => new("The answer is not HTTP."),
        SocketException or IOException or HttpRequestException or AuthenticationException or InvalidDataException =>
            new($"Failed in the {probe.Phase} phase: {fault.GetBaseException().Message.TrimEnd('.')}."),
        _ => null,
    };

    private void CheckCertificate(DateTimeOffset? expiry, TimeSpan? margin)
    {
        if (margin is not null && expiry is null)
        {
            throw new ProbeException("There is no certificate to check, since TLS was not used.");
        }

        if (expiry - clock.GetUtcNow() is { } left && left < margin)
        {
            throw new ProbeException(left < TimeSpan.Zero
                ? FormattableString.Invariant($"The certificate expired on {expiry:yyyy-MM-dd}.")
                : FormattableString.Invariant(
                    $"The certificate expires on {expiry:yyyy-MM-dd}, in {left.TotalDays:0.#} days."));
        }
    }
}
