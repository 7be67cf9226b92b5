using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>The rules that a DNS probe applies to one section of the answer.</summary>
internal sealed record DnsRecordRules(
    IReadOnlyList<GoRegex> InNone,
    IReadOnlyList<GoRegex> InAll,
    IReadOnlyList<GoRegex> InSome,
    IReadOnlyList<GoRegex> InAllIfAny)
{
    public static DnsRecordRules Read(YamlSection rules) => new(
        InNone: rules.Patterns("fail_if_matches_regexp"),
        InAll: rules.Patterns("fail_if_not_matches_regexp"),
        InSome: rules.Patterns("fail_if_none_matches_regexp"),

        // Despite this name, blackbox_exporter fails a probe unless all records match. Existing files depend on that.
        InAllIfAny: rules.Patterns("fail_if_all_match_regexp"));

    /// <returns>Null if the records pass.</returns>
    public string? FindFailure(IReadOnlyList<string> records, string section)
    {
        if (InNone.FirstOrDefault(pattern => records.Any(pattern.IsMatch)) is { } forbidden)
        {
            return $"A record of the {section} section matches '{forbidden}'.";
        }

        if (records.Count == 0 && InAll.Count > 0)
        {
            return $"The {section} section is empty.";
        }

        if (InAll.Concat(InAllIfAny).FirstOrDefault(pattern => !records.All(pattern.IsMatch)) is { } needed)
        {
            return $"A record of the {section} section does not match '{needed}'.";
        }

        return InSome.Count > 0 && !InSome.Any(pattern => records.Any(pattern.IsMatch))
            ? $"No record of the {section} section matches '{InSome[0]}'."
            : null;
    }
}
