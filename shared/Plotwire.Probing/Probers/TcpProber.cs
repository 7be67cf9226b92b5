using System.Text;
using Plotwire.ProbeModules.Options;

namespace Plotwire.Probing.Probers;

/// <summary>Connects, optionally with TLS, and runs the module's <c>query_response</c> steps.</summary>
internal sealed class TcpProber(TcpOptions options)
{
    public async Task RunAsync(ProbeContext probe, Uri target)
    {
        probe.Metrics.Zero("failed_due_to_regex", "failed_due_to_bytes");
        var name = ProbeTargets.HostAndPort(probe.Hostname ?? "")?.IdnHost ?? target.IdnHost;
        var address = await probe.ResolveAsync(target.IdnHost, options.Preference);
        var connection = await probe.ConnectAsync(address, target.Port);
        try
        {
            connection = options.UsesTls ? await options.Tls.SecureAsync(probe, connection, name) : connection;
            var reader = new LineReader(connection, probe.Cancellation);
            foreach (var step in options.Steps)
            {
                probe.Phase = "query_response";
                if (await ExpectAsync(probe, reader, step) is { Length: > 0 } reply)
                {
                    await connection.WriteAsync((byte[])[.. reply, (byte)'\n'], probe.Cancellation);
                }

                if (step.StartsTls)
                {
                    connection = await options.Tls.SecureAsync(probe, connection, name);
                    reader = new LineReader(connection, probe.Cancellation);
                }
            }
        }
        finally
        {
            await connection.DisposeAsync();
        }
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
}
