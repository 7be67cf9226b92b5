using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Channels;
using Plotwire.Cli.Server;
using Plotwire.Core.Egress;
using Plotwire.Core.Encryption;
using Plotwire.Functions.NotifyBuild;
using Plotwire.Google;
using Plotwire.Hosting.Logging;
using Plotwire.Input;
using Plotwire.Local;
using Plotwire.Monitoring;
using Plotwire.Probing;

namespace Plotwire.Cli.Doctor;

/// <summary>Reads the settings as <c>serve</c> would, and reports unknown setting names.</summary>
internal sealed partial class SettingsCheck
{
    private const string Prefix = "PLOTWIRE_";
    private const int MinAdminKeyLength = 16;

    // Each reader throws a SettingsException that lists its invalid settings.
    private static readonly Func<Settings, object>[] Readers =
    [
        settings => new SecretCipher(settings),
        settings => new ChannelSettings(settings),
        settings => new MonitorSettings(settings),
        settings => new ProbeSettings(settings),
        settings => new GoogleSettings(settings.Environment),
        settings => new BuildNotices(settings),
        settings => new ServiceCollection().AddLogging(logging => logging.AddPlotwireLogs(settings)),
    ];

    private readonly Dictionary<string, string> _valid;
    private readonly List<DoctorCheckResult> _results = [];

    public SettingsCheck(IReadOnlyDictionary<string, string> environment)
    {
        _valid = environment.ToDictionary();
        Settings = ReadDroppingInvalid(ReadAsServe);
        foreach (var read in Readers)
        {
            ReadDroppingInvalid(() => read(Settings));
        }

        var names = environment.Keys.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Order().ToList();
        _results.AddRange(FindUnknownSettings(names));
        if (Settings.AdminKey!.Length < MinAdminKeyLength)
        {
            _results.Add(DoctorCheckResult.Warning(
                $"{Settings.AdminKeyName} is short enough to guess.", "Make one with `openssl rand -hex 24`."));
        }

        if (_results.Count == 0)
        {
            _results.Add(
                DoctorCheckResult.Ok(
                    names.Count == 0 ? "None is set, and none is required." : string.Join(", ", names)));
        }
    }

    /// <summary>The valid settings only, so that the other checks can still run.</summary>
    public Settings Settings { get; }

    public IReadOnlyList<DoctorCheckResult> Results => _results;

    /// <summary>Takes the known names from docs/settings.md. A test checks that it matches the code.</summary>
    private static IEnumerable<DoctorCheckResult> FindUnknownSettings(IEnumerable<string> names)
    {
        using var manual = new StreamReader(typeof(SettingsCheck).Assembly.GetManifestResourceStream("settings.md")!);
        var known = SettingName().Matches(manual.ReadToEnd()).Select(match => match.Value).ToHashSet();
        return
            from name in names
            where !known.Contains(name) && !name.StartsWith($"{Prefix}FUNCTION_URL_", StringComparison.Ordinal)
            let closest = NameMatcher.Closest(name[Prefix.Length..], known.Select(setting => setting[Prefix.Length..]))
            select DoctorCheckResult.Warning(
                $"{name} is not a setting, so it has no effect.",
                closest is null ? "The settings are listed in docs/settings.md." : $"Did you mean {Prefix}{closest}?");
    }

    private Settings ReadAsServe()
    {
        var host = IPAddress.TryParse(_valid.GetValueOrDefault("PLOTWIRE_HOST"), out var given)
            ? given
            : IPAddress.Loopback;
        var placeholders = new ServerInfo(Ids.Random(), WebhookSigner.NewSecret(), Url: null, Ids.Random());
        return LocalSettings.Read(_valid.GetValueOrDefault, new IPEndPoint(host, 1), placeholders);
    }

    /// <summary>Records each error, removes the invalid setting, and reads again.</summary>
    private T ReadDroppingInvalid<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SettingsException error)
        {
            var faults = error.Message.Split(Environment.NewLine);
            _results.AddRange(faults.Select(fault =>
                DoctorCheckResult.Failed(fault, "Correct it or unset it: Plotwire does not start with it as it is.")));
            if (faults.Select(fault => _valid.Remove(fault.Split(':')[0])).ToList().Contains(true))
            {
                return ReadDroppingInvalid(read);
            }

            throw;
        }
    }

    [GeneratedRegex("PLOTWIRE_[A-Z_]+")]
    private static partial Regex SettingName();
}
