using Plotwire.ProbeModules.Options;

namespace Plotwire.ProbeModules.Blackbox;

/// <summary>A named way to probe: what to check, and how long to wait.</summary>
internal sealed record ProbeModule(string Name, string Prober, IProbeOptions Options, TimeSpan Timeout)
{
    /// <summary>The probe fails if the certificate expires within this time.</summary>
    public TimeSpan? CertificateMargin { get; init; }

    /// <summary>The module as it was written, without its secrets.</summary>
    public JsonElement Listing { get; init; }
}

/// <summary>Reads blackbox_exporter's blackbox.yml.</summary>
internal static class ProbeModuleFile
{
    public const string Name = "blackbox.yml";
    public const string DefaultModule = "http_2xx";

    private const string MarginField = "fail_if_cert_expires_within";
    private const int MaxNameLength = 100;

    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan MaxTimeout = TimeSpan.FromMinutes(2);
    private static readonly string[] OtherProbers = ["grpc", "unix", "websocket"];

    private static readonly Dictionary<string, Func<YamlSection, IProbeOptions>> Probers = new()
    {
        ["http"] = HttpOptions.Read,
        ["tcp"] = TcpOptions.Read,
        ["dns"] = DnsOptions.Read,
        ["icmp"] = IcmpOptions.Read,
    };

    private static readonly Lazy<IReadOnlyDictionary<string, ProbeModule>> Defaults = new(() =>
    {
        using var text = new StreamReader(typeof(ProbeModuleFile).Assembly.GetManifestResourceStream("built-in.yml")!);
        return Parse(text.ReadToEnd()).Usable;
    });

    public static IReadOnlyDictionary<string, ProbeModule> BuiltIn => Defaults.Value;

    /// <summary>A file's text: UTF-8, unless a byte order mark says otherwise.</summary>
    public static string Decode(ReadOnlyMemory<byte> file)
    {
        using var reader = new StreamReader(new MemoryStream(file.ToArray()));
        return reader.ReadToEnd();
    }

    /// <summary>Parses a new file. A module whose only errors are unsupported features is skipped.</summary>
    /// <exception cref="ProbeModuleFileException">The file is invalid, or all of its modules are skipped.</exception>
    public static ParsedModules Parse(string text)
    {
        var (modules, outer) = ReadAll(text);
        var faults = outer.Concat(modules.Skipped.Values.SelectMany(own => own)).OrderBy(fault => fault.Line).ToList();
        if (faults.FindAll(fault => !fault.IsUnsupported) is [_, ..] mistakes)
        {
            throw new ProbeModuleFileException(mistakes);
        }

        return faults.Count > 0 && modules.Usable.Count == 0 ? throw new ProbeModuleFileException(faults) : modules;
    }

    /// <summary>Parses a stored file. A module that breaks a newer rule is skipped, and the rest load.</summary>
    public static ParsedModules ParseStored(string text) => ReadAll(text).Modules;

    /// <returns>The modules, and the errors that do not belong to any module.</returns>
    private static (ParsedModules Modules, IReadOnlyList<ProbeModuleError> Faults) ReadAll(string text) =>
        YamlSection.ReadFile(YamlTree.Read(text), file =>
        {
            file.Require("modules");
            return file.Nested("modules", ReadModules);
        });

    private static ParsedModules ReadModules(YamlSection modules)
    {
        var usable = new Dictionary<string, ProbeModule>();
        var skipped = new Dictionary<string, IReadOnlyList<ProbeModuleError>>();
        foreach (var name in modules.Names)
        {
            if (name.Length is 0 or > MaxNameLength || name.Any(char.IsControl))
            {
                modules.AddError(name, $"needs a name of 1 to {MaxNameLength} printable characters");
            }

            var (module, faults) = modules.NestedWithOwnErrors(name, section => Read(name, section));
            if (faults.Count == 0)
            {
                usable[name] = module!;
            }
            else
            {
                skipped[name] = faults;
            }
        }

        return new ParsedModules(usable, skipped);
    }

    private static ProbeModule? Read(string name, YamlSection module)
    {
        module.Require("prober");
        var prober = module.Value("prober", text => OtherProbers.Contains(text)
            ? throw new UnsupportedValueException($"is {text}, which is not supported")
            : YamlScalars.OneOf(text, Probers.Keys));
        var timeout = module.Value("timeout", text => YamlScalars.Duration(text) is var time && time <= MaxTimeout
            ? time
            : throw new UnsupportedValueException("must be at most 2m"));
        var margin = module.Value<TimeSpan?>(MarginField, text => YamlScalars.Duration(text));
        foreach (var other in Probers.Keys.Concat(OtherProbers).Where(other => other != prober))
        {
            if (module.Has(other) && prober is not null)
            {
                module.AddUnsupported(other, $"would have no effect, since the prober is {prober}");
            }
        }

        if (prober is null)
        {
            return null;
        }

        var check = module.Nested(prober, Probers[prober]);
        if (margin is not null && !check.MayUseTls)
        {
            module.AddError(MarginField, "could never be met, since the module does not use TLS");
        }

        return new(name, prober, check, timeout.Ticks > 0 ? timeout : DefaultTimeout)
        {
            CertificateMargin = margin,
            Listing = ProbeModuleRedaction.Of(module.Node),
        };
    }
}
