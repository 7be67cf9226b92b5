using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>The rules that an HTTP probe applies to the final response.</summary>
internal sealed record HttpResponseRules(
    IReadOnlyList<int> Statuses,
    IReadOnlyList<string> Versions,
    string? Compression,
    long SizeLimit,
    bool ForbidsTls,
    bool NeedsTls,
    IReadOnlyList<GoRegex> ForbiddenInBody,
    IReadOnlyList<GoRegex> NeededInBody,
    IReadOnlyList<HeaderRule> ForbiddenHeaders,
    IReadOnlyList<HeaderRule> NeededHeaders)
{
    private const int MaxLimitInMegabytes = 32;

    public static HttpResponseRules Read(YamlSection http) => new(
        Statuses: [.. http.List<int?>("valid_status_codes", text => YamlScalars.Number(text, 100, 999)).OfType<int>()],
        Versions: http.List("valid_http_versions", text => text),
        Compression: http.Choice("compression", "", "identity", "gzip", "deflate", "br"),
        SizeLimit: http.Value("body_size_limit", text => YamlScalars.Size(text, MaxLimitInMegabytes)),
        ForbidsTls: http.Boolean("fail_if_ssl"),
        NeedsTls: http.Boolean("fail_if_not_ssl"),
        ForbiddenInBody: http.Patterns("fail_if_body_matches_regexp"),
        NeededInBody: http.Patterns("fail_if_body_not_matches_regexp"),
        ForbiddenHeaders: http.Each("fail_if_header_matches", HeaderRule.Read),
        NeededHeaders: http.Each("fail_if_header_not_matches", HeaderRule.Read));
}

internal sealed record HeaderRule(string Name, GoRegex Pattern, bool AllowsMissing)
{
    public static HeaderRule Read(YamlSection rule)
    {
        rule.Require("header", "regexp");
        return new HeaderRule(rule.Text("header")!, rule.Pattern("regexp")!, rule.Boolean("allow_missing"));
    }
}
