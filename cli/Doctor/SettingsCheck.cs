using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Channels;
using Plotwire.Cli.Server;
using Plotwire.Core.Configuration;
using Plotwire.Core.Egress;
using Plotwire.Core.Encryption;
using Plotwire.Core.Naming;
using Plotwire.Functions.NotifyBuild;
using Plotwire.Google;
using Plotwire.Hosting.Logging;
using Plotwire.Input;
using Plotwire.Local;
using Plotwire.Probing;

namespace Plotwire.Cli.Doctor;

/// <summary>Reads the settings as <c>serve</c> would, and looks for names that nothing reads.</summary>
internal sealed partial class SettingsCheck
{
    private const string Prefix = "PLOTWIRE_";
    private const int ShortestAdminKey = 16;

    // Each throws a SettingsException that names its faults.
    private static readonly Func<Settings, object>[] Readers =
    [
        settings => new SecretCipher(settings),
        settings => new ChannelSettings(settings),
        settings => new ProbeSettings(settings),
        settings => new GoogleSettings(settings.Environment),
        settings => new BuildNotices(settings),
        settings => new ServiceCollection().AddLogging(logging => logging.AddPlotwireLogs(settings)),
    ];

    private readonly Dictionary<string, string> _valid;
    private readonly List<CheckResult> _findings = [];

    public SettingsCheck(IReadOnlyDictionary<string, string> environment)
    {
        _valid = environment.ToDictionary();
        Settings = ReadDroppingInvalid(ReadAsServe);
        foreach (var read in Readers)
        {
            ReadDroppingInvalid(() => read(Settings));
        }

        var names = environment.Keys.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Order().ToList();
        _findings.AddRange(Misspelt(names));
        if (Settings.AdminKey!.Length < ShortestAdminKey)
        {
            _findings.Add(CheckResult.Warning(
                $"{Settings.AdminKeyName} is short enough to guess.", "Make one with `openssl rand -hex 24`."));
        }

        if (_findings.Count == 0)
        {
            _findings.Add(CheckResult.Ok(names.Count == 0 ? "None is set, and none need be." : string.Join(", ", names)));
        }
    }

    /// <summary>The settings without the faulty ones, so that the other checks can go on.</summary>
    public Settings Settings { get; }

    public IReadOnlyList<CheckResult> Findings => _findings;

    /// <summary>The manual is the list of settings, since a test holds it to the code.</summary>
    private static IEnumerable<CheckResult> Misspelt(IEnumerable<string> names)
    {
        using var manual = new StreamReader(typeof(SettingsCheck).Assembly.GetManifestResourceStream("settings.md")!);
        var known = SettingName().Matches(manual.ReadToEnd()).Select(match => match.Value).ToHashSet();
        return
            from name in names
            where !known.Contains(name) && !name.StartsWith($"{Prefix}FUNCTION_URL_", StringComparison.Ordinal)
            let closest = Spelling.Closest(name[Prefix.Length..], known.Select(setting => setting[Prefix.Length..]))
            select CheckResult.Warning(
                $"{name} is no setting, so it does nothing.",
                closest is null ? "The settings are listed in docs/settings.md." : $"Did you mean {Prefix}{closest}?");
    }

    private Settings ReadAsServe()
    {
        var host = IPAddress.TryParse(_valid.GetValueOrDefault("PLOTWIRE_HOST"), out var given)
            ? given
            : IPAddress.Loopback;
        var standIns = new ServerInfo(Ids.Random(), WebhookSigner.NewSecret(), Url: null, Ids.Random());
        return LocalSettings.Read(_valid.GetValueOrDefault, new IPEndPoint(host, 1), standIns);
    }

    /// <summary>Notes each fault, drops its setting, and reads again.</summary>
    private T ReadDroppingInvalid<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SettingsException refusal)
        {
            var faults = refusal.Message.Split(Environment.NewLine);
            _findings.AddRange(faults.Select(fault =>
                CheckResult.Failed(fault, "Correct it or unset it: Plotwire does not start with it as it is.")));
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
