using Plotwire.Core.Egress;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>A module's <c>http</c> section.</summary>
internal sealed record HttpOptions(
    HttpProbeRequest Request, HttpResponseRules Rules, TlsConfig Tls, IpPreference Preference) : IProbeOptions
{
    public bool FollowsRedirects { get; init; }

    public bool OffersHttp2 { get; init; }

    public string TargetRule => "an http or https URL";

    // Even an http URL may redirect to https.
    public bool MayUseTls => true;

    public static HttpOptions Read(YamlSection http)
    {
        http.Unsupported(
            "behind a proxy, the target's address could not be checked",
            "proxy_url", "no_proxy", "proxy_from_environment", "proxy_connect_header", "skip_resolve_phase_with_proxy");
        http.Unsupported(
            "match the body with a regexp", "fail_if_body_json_matches_cel", "fail_if_body_json_not_matches_cel");
        http.Unsupported("give a token in authorization", "oauth2");
        http.Unsupported("probes speak HTTP/1.1 and HTTP/2", "enable_http3");
        return new(
            HttpProbeRequest.Read(http),
            HttpResponseRules.Read(http),
            http.Nested("tls_config", TlsConfig.Read),
            IpPreference.Read(http))
        {
            FollowsRedirects = http.Boolean("follow_redirects", fallback: !http.Boolean("no_follow_redirects")),
            OffersHttp2 = http.Boolean("enable_http2", fallback: true),
        };
    }

    public Uri? ParseTarget(string target) =>
        WebUrl.Parse(target.Split('?')[0].Contains("://", StringComparison.Ordinal) ? target : $"http://{target}");
}
