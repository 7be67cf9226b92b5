using System.Buffers;
using System.IO.Compression;
using System.Text;
using Plotwire.ProbeModules.Options;

namespace Plotwire.Probing.Probers;

/// <summary>Applies a module's rules to the final response of an HTTP probe.</summary>
internal sealed class HttpResponseChecker(HttpResponseRules rules)
{
    private const int ChunkSize = 16 * 1024;

    // Without a body_size_limit, only this many bytes of a body are read and checked.
    private const long MaxBytesRead = 10 << 20;

    private bool LooksAtBody => rules.ForbiddenInBody.Count + rules.NeededInBody.Count > 0;

    /// <summary>Reads the body, and throws if the response breaks a rule.</summary>
    public async Task CheckAsync(ProbeContext probe, HttpResponseMessage response, bool isSecure)
    {
        var status = (int)response.StatusCode;
        var isGoodStatus = rules.Statuses.Count > 0 ? rules.Statuses.Contains(status) : response.IsSuccessStatusCode;
        using var reservation = isGoodStatus && LooksAtBody ? probe.BodyBudget.Reserve() : null;
        var body = await ReadBodyAsync(probe, response, reservation);
        if (!isGoodStatus)
        {
            throw new ProbeException(
                $"Answered {status}, not {(rules.Statuses.Count > 0 ? string.Join(" or ", rules.Statuses) : "2xx")}.");
        }

        if (MismatchIn(response, body) is { } mismatch)
        {
            probe.Metrics.Set("failed_due_to_regex", 1);
            throw new ProbeException(mismatch);
        }

        if (rules.Versions.Count > 0 && !rules.Versions.Contains($"HTTP/{response.Version}"))
        {
            throw new ProbeException(
                $"Answered in HTTP/{response.Version}, which is not among the valid_http_versions.");
        }

        if (isSecure ? rules.ForbidsTls : rules.NeedsTls)
        {
            throw new ProbeException(isSecure ? "Answered over TLS." : "Answered without TLS.");
        }
    }

    private static string? FindFailure(HeaderRule rule, HttpResponseMessage response, bool mustMatch)
    {
        if (!response.Headers.NonValidated.TryGetValues(rule.Name, out var values)
            && !response.Content.Headers.NonValidated.TryGetValues(rule.Name, out values))
        {
            return rule.AllowsMissing ? null : $"The header {rule.Name} is missing.";
        }

        return values.Any(rule.Pattern.IsMatch) == mustMatch
            ? null
            : $"The header {rule.Name} {(mustMatch ? "does not match" : "matches")} '{rule.Pattern}'.";
    }

    private string? MismatchIn(HttpResponseMessage response, string body) =>
        rules.ForbiddenHeaders.Select(rule => FindFailure(rule, response, mustMatch: false))
            .Concat(rules.NeededHeaders.Select(rule => FindFailure(rule, response, mustMatch: true)))
            .Concat(rules.ForbiddenInBody.Select(pattern =>
                pattern.IsMatch(body) ? $"The body matches '{pattern}'." : null))
            .Concat(rules.NeededInBody.Select(pattern =>
                pattern.IsMatch(body) ? null : $"The body does not match '{pattern}'."))
            .FirstOrDefault(failure => failure is not null);

    /// <returns>The body, or an empty string if there is no memory reservation for it.</returns>
    private async Task<string> ReadBodyAsync(
        ProbeContext probe, HttpResponseMessage response, BodyMemoryBudget.Reservation? reservation)
    {
        using var timing = probe.Time("transfer");
        await using var body = Decompress(await response.Content.ReadAsStreamAsync(probe.Cancellation));
        var kept = new ArrayBufferWriter<byte>();
        var maxBytes = rules.SizeLimit > 0 ? rules.SizeLimit : MaxBytesRead;
        var length = 0L;
        try
        {
            while (length <= maxBytes
                && await body.ReadAsync(kept.GetMemory(ChunkSize), probe.Cancellation) is > 0 and var count)
            {
                length += count;
                reservation?.GrowTo(length);
                kept.Advance(reservation is null ? 0 : count);
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or InvalidOperationException)
        {
            throw new ProbeException($"The body is not {rules.Compression}.");
        }

        probe.Metrics.Set("http_uncompressed_body_length", Math.Min(length, maxBytes));
        return rules.SizeLimit > 0 && length > rules.SizeLimit
            ? throw new ProbeException($"The body has more than the body_size_limit of {rules.SizeLimit} bytes.")
            : Encoding.UTF8.GetString(kept.WrittenSpan);
    }

    private Stream Decompress(Stream body) => rules.Compression switch
    {
        "gzip" => new GZipStream(body, CompressionMode.Decompress),
        "deflate" => new DeflateStream(body, CompressionMode.Decompress),
        "br" => new BrotliStream(body, CompressionMode.Decompress),
        _ => body,
    };
}
