using System.Text.RegularExpressions;
using Plotwire.Core.Egress;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>A module's <c>tcp</c> section.</summary>
internal sealed partial record TcpOptions(
    bool UsesTls, TlsConfig Tls, IReadOnlyList<QueryResponseStep> Steps, IpPreference Preference) : IProbeOptions
{
    private const int HttpsPort = 443;

    public string TargetRule => UsesTls ? "a host, host:port or an https URL" : "host:port";

    public bool MayUseTls => UsesTls || Steps.Any(step => step.StartsTls);

    public static TcpOptions Read(YamlSection tcp) => new(
        tcp.Boolean("tls"),
        tcp.Nested("tls_config", TlsConfig.Read),
        tcp.Each("query_response", ReadStep),
        IpPreference.Read(tcp));

    public Uri? ParseTarget(string target) => UsesTls
        ? WebUrl.Parse(target, Uri.UriSchemeHttps) ?? ProbeTargets.HostAndPort(target, HttpsPort)
        : ProbeTargets.HostAndPort(target) is { Port: > 0 } address ? address : null;

    private static QueryResponseStep ReadStep(YamlSection step)
    {
        step.Unsupported("each send ends in a newline", "skip_newline_on_send");
        if (step.Has("expect") && step.Has("expect_bytes"))
        {
            step.AddError("expect_bytes", "does not go with expect");
        }

        var labels = step.Each("labels", label =>
        {
            label.Require("name");
            var name = label.Value("name", text =>
                LabelName().IsMatch(text) ? text : throw new FormatException("must be a Prometheus label's name"));
            return (Name: name!, Value: label.Text("value") ?? "");
        });
        if (labels.Count > 0 && (!step.Has("expect") || labels.DistinctBy(label => label.Name).Count() < labels.Count))
        {
            step.AddError("labels", "needs an expect, and a different name for each");
        }

        return new(
            step.Pattern("expect"),
            step.Bytes("expect_bytes"),
            step.Bytes("send") ?? [],
            step.Boolean("starttls"),
            labels);
    }

    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_]*\z")]
    private static partial Regex LabelName();
}

internal sealed record QueryResponseStep(
    GoRegex? Expected,
    byte[]? ExpectedBytes,
    byte[] Reply,
    bool StartsTls,
    IReadOnlyList<(string Name, string Value)> Labels);
