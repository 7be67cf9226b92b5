using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Plotwire.Probing.Probers;

/// <summary>Details of the server's certificates, copied because the chain is disposed after the handshake.</summary>
internal sealed class PeerCertificates(X509Certificate2 leaf, X509Chain chain, SslPolicyErrors errors, string host)
{
    private readonly DateTimeOffset _chainExpiry = chain.ChainElements.Select(element => element.Certificate)
        .Append(leaf)
        .Min(ExpiryOf);

    // The earliest expiry of all certificates that the server sent, even those that the chain does not need.
    private readonly DateTimeOffset _earliestExpiry = chain.ChainPolicy.ExtraStore.Append(leaf).Min(ExpiryOf);

    private readonly (string, string)[] _labels =
    [
        ("fingerprint_sha256", Convert.ToHexStringLower(leaf.GetCertHash(HashAlgorithmName.SHA256))),
        ("subject", Compact(leaf.Subject)),
        ("issuer", Compact(leaf.Issuer)),
        ("subjectalternative", string.Join(',', NamesIn(leaf))),
        ("serialnumber", Convert.ToHexStringLower(leaf.SerialNumberBytes.Span.TrimStart((byte)0))),
    ];

    /// <summary>The earliest expiry. If the chain is verified, certificates outside it are ignored.</summary>
    public DateTimeOffset Expiry => ValidationError is null ? _chainExpiry : _earliestExpiry;

    /// <summary>Why the certificates are not trusted, or null if they are.</summary>
    public string? ValidationError { get; } = errors switch
    {
        SslPolicyErrors.None => null,
        _ when chain.ChainStatus.Any(status => status.Status == X509ChainStatusFlags.NotTimeValid) =>
            "The certificate has expired, or is not valid yet.",
        SslPolicyErrors.RemoteCertificateNameMismatch => $"The certificate is not for {host}.",
        _ => $"The certificate is not trusted: {chain.ChainStatus.FirstOrDefault().StatusInformation?.Trim()}.",
    };

    public void Report(ProbeMetrics metrics, bool isVerified)
    {
        // With no verified chain, blackbox_exporter reports Go's zero time, which equals DateTimeOffset.MinValue.
        var chainExpiry = isVerified ? _chainExpiry : DateTimeOffset.MinValue;
        metrics.Set("ssl_earliest_cert_expiry", _earliestExpiry.ToUnixTimeSeconds());
        metrics.Set("ssl_last_chain_expiry_timestamp_seconds", chainExpiry.ToUnixTimeSeconds());
        metrics.Info("ssl_last_chain_info", _labels);
    }

    private static DateTimeOffset ExpiryOf(X509Certificate2 certificate) => certificate.NotAfter.ToUniversalTime();

    private static string Compact(string name) => name.Replace(", ", ",", StringComparison.Ordinal);

    private static List<string> NamesIn(X509Certificate2 certificate)
    {
        try
        {
            var extensions = certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>();
            return [.. extensions.SelectMany(extension => extension.EnumerateDnsNames())];
        }
        catch (CryptographicException)
        {
            return [];
        }
    }
}
