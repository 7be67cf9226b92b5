using System.Text.RegularExpressions;

namespace Plotwire.Probing;

/// <summary>The settings that only probes need. docs/settings.md describes each.</summary>
internal sealed partial class ProbeSettings
{
    public const string IcmpName = "PLOTWIRE_ICMP";
    public const string RegionName = "PLOTWIRE_REGION";
    public const string RegionsName = "PLOTWIRE_PROBE_REGIONS";

    /// <exception cref="SettingsException">A setting cannot be read.</exception>
    public ProbeSettings(Settings settings)
    {
        var read = new SettingsReader(settings.Environment);

        // Cloud Run, which sets K_SERVICE, may allow the ICMP socket and then drop the packets.
        MayPing = read.Text(IcmpName) is null ? read.Text("K_SERVICE") is null : read.Boolean(IcmpName);
        Regions = read.Parsed<string[]>(RegionsName, [read.Text(RegionName) ?? "local"], ParseRegions);
        Region = read.Parsed(RegionName, Regions[0], region => Regions.Contains(region)
            ? region
            : throw new FormatException($"'{region}' is not among {RegionsName}, so it would probe nothing."));
        Tick = settings.IsOnlyProcess ? TimeSpan.FromSeconds(1) : TimeSpan.FromMinutes(1);
        read.ThrowIfInvalid();
    }

    public bool MayPing { get; }

    /// <summary>Every region that probes. The first one probes the monitors that name no region.</summary>
    public IReadOnlyList<string> Regions { get; }

    /// <summary>Where this process probes from.</summary>
    public string Region { get; }

    /// <summary>How often a round runs. Every interval is a multiple of it.</summary>
    public TimeSpan Tick { get; }

    /// <summary>The monitor's regions that are still deployed, or else the first deployed region.</summary>
    public IReadOnlyList<string> RegionsOf(Monitor monitor) =>
        [.. monitor.Regions.Intersect(Regions).DefaultIfEmpty(Regions[0])];

    private static string[] ParseRegions(string list) => RegionList().IsMatch(list)
        ? [.. list.Split(',').Distinct()]
        : throw new FormatException("It must be regions with commas between, such as us-central1,europe-west1.");

    [GeneratedRegex("^[a-z0-9-]{1,40}(,[a-z0-9-]{1,40})*$")]
    private static partial Regex RegionList();
}
