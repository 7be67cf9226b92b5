using System.Buffers;
using System.IO.Compression;
using System.Text;
using Plotwire.Probing.Blackbox;

namespace Plotwire.Probing.Probers;

/// <summary>The rules that an HTTP probe applies to the final response.</summary>
internal sealed class HttpResponseRules(YamlSection http)
{
    private const int MaxLimitInMegabytes = 32;
    private const int ChunkSize = 16 * 1024;

    // Without a body_size_limit, only this many bytes of a body are read and checked.
    private const long MaxBytesRead = 10 << 20;

    private readonly IReadOnlyList<int> _statuses = [.. http
        .List<int?>("valid_status_codes", text => YamlScalars.Number(text, 100, 999)).OfType<int>()];

    private readonly IReadOnlyList<string> _versions = http.List("valid_http_versions", text => text);
    private readonly string? _compression = http.Choice("compression", "", "identity", "gzip", "deflate", "br");
    private readonly long _sizeLimit =
        http.Value("body_size_limit", text => YamlScalars.Size(text, MaxLimitInMegabytes));
    private readonly bool _forbidsTls = http.Boolean("fail_if_ssl");
    private readonly bool _needsTls = http.Boolean("fail_if_not_ssl");
    private readonly IReadOnlyList<GoRegex> _forbiddenInBody = http.Patterns("fail_if_body_matches_regexp");
    private readonly IReadOnlyList<GoRegex> _neededInBody = http.Patterns("fail_if_body_not_matches_regexp");
    private readonly IReadOnlyList<HeaderRule> _forbiddenHeaders = http.Each("fail_if_header_matches", HeaderRule.Read);
    private readonly IReadOnlyList<HeaderRule> _neededHeaders =
        http.Each("fail_if_header_not_matches", HeaderRule.Read);

    private bool LooksAtBody => _forbiddenInBody.Count + _neededInBody.Count > 0;

    /// <summary>Reads the body, and throws if the response breaks a rule.</summary>
    public async Task CheckAsync(ProbeContext probe, HttpResponseMessage response, bool isSecure)
    {
        var status = (int)response.StatusCode;
        var isGoodStatus = _statuses.Count > 0 ? _statuses.Contains(status) : response.IsSuccessStatusCode;
        using var reservation = isGoodStatus && LooksAtBody ? probe.BodyBudget.Reserve() : null;
        var body = await ReadBodyAsync(probe, response, reservation);
        if (!isGoodStatus)
        {
            throw new ProbeException(
                $"Answered {status}, not {(_statuses.Count > 0 ? string.Join(" or ", _statuses) : "2xx")}.");
        }

        if (MismatchIn(response, body) is { } mismatch)
        {
            probe.Metrics.Set("failed_due_to_regex", 1);
            throw new ProbeException(mismatch);
        }

        if (_versions.Count > 0 && !_versions.Contains($"HTTP/{response.Version}"))
        {
            throw new ProbeException(
                $"Answered in HTTP/{response.Version}, which is not among the valid_http_versions.");
        }

        if (isSecure ? _forbidsTls : _needsTls)
        {
            throw new ProbeException(isSecure ? "Answered over TLS." : "Answered without TLS.");
        }
    }

    private string? MismatchIn(HttpResponseMessage response, string body) =>
        _forbiddenHeaders.Select(rule => rule.FindFailure(response, mustMatch: false))
            .Concat(_neededHeaders.Select(rule => rule.FindFailure(response, mustMatch: true)))
            .Concat(_forbiddenInBody.Select(pattern => pattern.IsMatch(body) ? $"The body matches '{pattern}'." : null))
            .Concat(
                _neededInBody.Select(pattern => pattern.IsMatch(body) ? null : $"The body does not match '{pattern}'."))
            .FirstOrDefault(failure => failure is not null);

    /// <returns>The body, or an empty string if there is no memory reservation for it.</returns>
    private async Task<string> ReadBodyAsync(
        ProbeContext probe, HttpResponseMessage response, BodyMemoryBudget.Reservation? reservation)
    {
        using var timing = probe.Time("transfer");
        await using var body = Decompress(await response.Content.ReadAsStreamAsync(probe.Cancellation));
        var kept = new ArrayBufferWriter<byte>();
        var maxBytes = _sizeLimit > 0 ? _sizeLimit : MaxBytesRead;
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
            throw new ProbeException($"The body is not {_compression}.");
        }

        probe.Metrics.Set("http_uncompressed_body_length", Math.Min(length, maxBytes));
        return _sizeLimit > 0 && length > _sizeLimit
            ? throw new ProbeException($"The body has more than the body_size_limit of {_sizeLimit} bytes.")
            : Encoding.UTF8.GetString(kept.WrittenSpan);
    }

    private Stream Decompress(Stream body) => _compression switch
    {
        "gzip" => new GZipStream(body, CompressionMode.Decompress),
        "deflate" => new DeflateStream(body, CompressionMode.Decompress),
        "br" => new BrotliStream(body, CompressionMode.Decompress),
        _ => body,
    };

    private sealed record HeaderRule(string Name, GoRegex Pattern, bool AllowsMissing)
    {
        public static HeaderRule Read(YamlSection rule)
        {
            rule.Require("header", "regexp");
            return new HeaderRule(rule.Text("header")!, rule.Pattern("regexp")!, rule.Boolean("allow_missing"));
        }

        public string? FindFailure(HttpResponseMessage response, bool mustMatch)
        {
            if (!response.Headers.NonValidated.TryGetValues(Name, out var values)
                && !response.Content.Headers.NonValidated.TryGetValues(Name, out values))
            {
                return AllowsMissing ? null : $"The header {Name} is missing.";
            }

            return values.Any(Pattern.IsMatch) == mustMatch
                ? null
                : $"The header {Name} {(mustMatch ? "does not match" : "matches")} '{Pattern}'.";
        }
    }
}
