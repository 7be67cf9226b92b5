using Plotwire.Probing.Blackbox;

namespace Plotwire.Probing.Dns;

/// <summary>The rules that a DNS probe applies to one section of the answer.</summary>
internal sealed class DnsRecordRules(YamlSection rules)
{
    private readonly IReadOnlyList<GoRegex> _inNone = rules.Patterns("fail_if_matches_regexp");
    private readonly IReadOnlyList<GoRegex> _inAll = rules.Patterns("fail_if_not_matches_regexp");
    private readonly IReadOnlyList<GoRegex> _inSome = rules.Patterns("fail_if_none_matches_regexp");

    // Despite this name, blackbox_exporter fails a probe unless all records match. Existing files depend on that.
    private readonly IReadOnlyList<GoRegex> _inAllIfAny = rules.Patterns("fail_if_all_match_regexp");

    /// <returns>Null if the records pass.</returns>
    public string? FindFailure(IReadOnlyList<string> records, string section)
    {
        if (_inNone.FirstOrDefault(pattern => records.Any(pattern.IsMatch)) is { } forbidden)
        {
            return $"A record of the {section} section matches '{forbidden}'.";
        }

        if (records.Count == 0 && _inAll.Count > 0)
        {
            return $"The {section} section is empty.";
        }

        if (_inAll.Concat(_inAllIfAny).FirstOrDefault(pattern => !records.All(pattern.IsMatch)) is { } needed)
        {
            return $"A record of the {section} section does not match '{needed}'.";
        }

        return _inSome.Count > 0 && !_inSome.Any(pattern => records.Any(pattern.IsMatch))
            ? $"No record of the {section} section matches '{_inSome[0]}'."
            : null;
    }
}
