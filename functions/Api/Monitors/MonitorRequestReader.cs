using Plotwire.Core.Egress;
using Plotwire.ProbeModules.Blackbox;
using Plotwire.ProbeModules.Storage;
using Plotwire.Probing;
using Monitor = Plotwire.Monitoring.Monitors.Monitor;

namespace Plotwire.Functions.Api.Monitors;

/// <summary>Reads a monitor from a user's JSON. In a change, a field that is null goes back to its default.</summary>
internal sealed class MonitorRequestReader(Settings settings, ProbeSettings probing)
{
    private const string Code = "invalid_monitor";
    private const int MaxTextLength = 2_000;
    private const int MaxCertificateDays = 3_650;

    private static readonly TimeSpan DefaultInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan MaxInterval = TimeSpan.FromDays(1);

    public Monitor Create(string workspace, JsonElement body, ProbeModuleSet modules)
    {
        var read = new FieldReader(body, Code);
        var name = read.Name("name")
            ?? throw read.Invalid("name", ChannelNames.Rule);
        return Validate(
            Apply(new Monitor(workspace, name, "", ProbeModuleFile.DefaultModule, DefaultInterval), read), modules);
    }

    public Monitor Change(Monitor monitor, JsonElement body, ProbeModuleSet modules)
    {
        var read = new FieldReader(body, Code);
        read.Text("name", "left as it is, since its results and alarms refer to it", name => name == monitor.Name);
        var changed = Apply(monitor, read);

        // A monitor that is no longer valid can still be disabled.
        var asksNothingNew = (changed.Target, changed.Module) == (monitor.Target, monitor.Module)
            && (changed.CertificateDays is null || changed.CertificateDays == monitor.CertificateDays);
        return changed.IsDisabled && asksNothingNew ? changed : Validate(changed, modules);
    }

    /// <summary>Rejects a monitor that its module cannot probe, or that could never be up.</summary>
    public Monitor Validate(Monitor monitor, ProbeModuleSet modules)
    {
        var module = modules.Find(monitor.Module)
            ?? throw new JobException(Code, modules.ExplainMissing(monitor.Module), "module");
        if (monitor.CertificateDays is not null && !module.Options.MayUseTls)
        {
            throw new JobException(
                Code, $"certificate_days must be left out: the module {module.Name} uses no TLS.", "certificate_days");
        }

        var fault = module.Options.ParseTarget(monitor.Target) switch
        {
            null => $"target must be {module.Options.TargetRule}, for the module {module.Name}.",
            { UserInfo.Length: > 0 } => "target must hold no password, since it is shown. Use basic_auth in a module.",
            var url when settings.Egress.RefusesLiteralAddress(url) => GuardedHttpClient.NotPublic(url.Host),
            _ => null,
        };
        return fault is null ? monitor : throw new JobException(Code, fault, "target");
    }

    private static string? TargetIn(FieldReader read) => read.Text(
        "target",
        $"one line of at most {MaxTextLength} characters",
        text => text.Length <= MaxTextLength && !text.Any(char.IsControl));

    private Monitor Apply(Monitor monitor, FieldReader read)
    {
        T Given<T>(string name, T kept, Func<string, T> readField) =>
            read.Mentions(name) ? readField(name) : kept;

        read.AllowOnly(ApiContract.Default.MonitorFieldsRequest);
        var regions = Given("regions", monitor.Regions, _ => RegionsIn(read));
        var changed = monitor with
        {
            Target = Given("target", monitor.Target, _ => TargetIn(read)?.Trim() ?? ""),
            Module =
                Given(
                    "module", monitor.Module, name => read.Text(name, MaxTextLength) ?? ProbeModuleFile.DefaultModule),
            Interval = Given("interval", monitor.Interval, _ => IntervalIn(read) ?? DefaultInterval),
            Timeout = Given("timeout", monitor.Timeout, name => read.DurationOrSeconds(
                name,
                $"a duration from 1ms to {Durations.Format(Prober.MaxScheduledTimeout)}",
                time => time.TotalMilliseconds >= 1 && time <= Prober.MaxScheduledTimeout)),
            CertificateDays =
                Given("certificate_days", monitor.CertificateDays, name => read.Integer(name, 1, MaxCertificateDays)),
            Regions = regions,
            Quorum = Given("quorum", monitor.Quorum, name => read.Integer(name, 1, Math.Max(1, regions.Count))),
            IsDisabled = Given("enabled", monitor.IsDisabled, name => read.Boolean(name) == false),
            Description = Given("description", monitor.Description, name => read.Text(name, MaxTextLength)),
        };
        return changed.Quorum > Math.Max(1, regions.Count)
            ? throw read.Invalid("quorum", "at most the number of regions")
            : changed;
    }

    private TimeSpan? IntervalIn(FieldReader read) => read.DurationOrSeconds(
        "interval",
        $"a multiple of {Durations.Format(probing.Tick)}, and at most {Durations.Format(MaxInterval)}",
        time => time >= probing.Tick && time <= MaxInterval && time.Ticks % probing.Tick.Ticks == 0);

    private string[] RegionsIn(FieldReader read) => read.Value("regions") switch
    {
        null => [],
        var given when ChannelNames.ListFrom(given.Value) is { } names && names.All(probing.Regions.Contains) => names,
        _ => throw read.Invalid("regions", $"a list of the regions that probe: {string.Join(", ", probing.Regions)}"),
    };
}
