using System.Text;
using System.Text.RegularExpressions;
using Plotwire.Core.Egress;
using Plotwire.Probing.Blackbox;

namespace Plotwire.Probing.Probers;

/// <summary>Connects, optionally with TLS, and runs the module's <c>query_response</c> steps.</summary>
internal sealed partial record TcpCheck(
    bool UsesTls, TlsConfig Tls, IReadOnlyList<TcpCheck.QueryResponseStep> Steps, IpPreference Preference) : IProbeCheck
{
    private const int HttpsPort = 443;

    public string TargetRule => UsesTls ? "a host, host:port or an https URL" : "host:port";

    public bool MayUseTls => UsesTls || Steps.Any(step => step.StartsTls);

    public static TcpCheck Read(YamlSection tcp) => new(
        tcp.Boolean("tls"),
        tcp.Nested("tls_config", TlsConfig.Read),
        tcp.Each("query_response", ReadStep),
        IpPreference.Read(tcp));

    public Uri? ParseTarget(string target) => UsesTls
        ? WebUrl.Parse(target, Uri.UriSchemeHttps) ?? ProbeTargets.HostAndPort(target, HttpsPort)
        : ProbeTargets.HostAndPort(target) is { Port: > 0 } address ? address : null;

    public async Task RunAsync(ProbeContext probe, Uri target)
    {
        probe.Metrics.Zero("failed_due_to_regex", "failed_due_to_bytes");
        var name = ProbeTargets.HostAndPort(probe.Hostname ?? "")?.IdnHost ?? target.IdnHost;
        var connection = await probe.ConnectAsync(await probe.ResolveAsync(target.IdnHost, Preference), target.Port);
        try
        {
            connection = UsesTls ? await Tls.SecureAsync(probe, connection, name) : connection;
            var reader = new LineReader(connection, probe.Cancellation);
            foreach (var step in Steps)
            {
                probe.Phase = "query_response";
                if (await ExpectAsync(probe, reader, step) is { Length: > 0 } reply)
                {
                    await connection.WriteAsync((byte[])[.. reply, (byte)'\n'], probe.Cancellation);
                }

                if (step.StartsTls)
                {
                    connection = await Tls.SecureAsync(probe, connection, name);
                    reader = new LineReader(connection, probe.Cancellation);
                }
            }
        }
        finally
        {
            await connection.DisposeAsync();
        }
    }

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

    /// <returns>What to send in reply.</returns>
    private static async Task<byte[]> ExpectAsync(ProbeContext probe, LineReader reader, QueryResponseStep step)
    {
        if (step.ExpectedBytes is { } expected && !(await reader.ReadAsync(expected.Length)).SequenceEqual(expected))
        {
            probe.Metrics.Set("failed_due_to_bytes", 1);
            throw new ProbeException("The answer is not the expect_bytes.");
        }

        if (step.Expected is not { } pattern)
        {
            return step.Reply;
        }

        while (await reader.ReadLineAsync() is { } line)
        {
            if (pattern.Match(line) is { Success: true } match)
            {
                if (step.Labels.Count > 0)
                {
                    probe.Metrics.Info(
                        "expect_info", step.Labels.Select(label => (label.Name, pattern.Expand(label.Value, match))));
                }

                return step.Reply.Contains((byte)'$')
                    ? Encoding.UTF8.GetBytes(pattern.Expand(Encoding.UTF8.GetString(step.Reply), match))
                    : step.Reply;
            }
        }

        probe.Metrics.Set("failed_due_to_regex", 1);
        throw new ProbeException($"No line matches '{pattern}'.");
    }

    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_]*\z")]
    private static partial Regex LabelName();

    internal sealed record QueryResponseStep(
        GoRegex? Expected,
        byte[]? ExpectedBytes,
        byte[] Reply,
        bool StartsTls,
        IReadOnlyList<(string Name, string Value)> Labels);
}
