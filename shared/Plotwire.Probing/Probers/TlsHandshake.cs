using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Plotwire.ProbeModules.Options;

namespace Plotwire.Probing.Probers;

/// <summary>The TLS handshake of the HTTP, TCP and DNS probers.</summary>
internal static class TlsHandshake
{
    /// <summary>Starts TLS on a connection, and records the certificates. The result owns the connection.</summary>
    public static async Task<SslStream> SecureAsync(
        this TlsConfig tls, ProbeContext probe, Stream connection, string host, bool offersHttp2 = false)
    {
        using var timing = probe.Time("tls");
        var name = tls.ServerName ?? host;
        PeerCertificates? peer = null;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = name,
            EnabledSslProtocols = tls.Versions,
            ClientCertificateContext = tls.ClientCertificate,
            CertificateChainPolicy = ChainPolicy(tls),
            ApplicationProtocols = offersHttp2 ? [SslApplicationProtocol.Http2, SslApplicationProtocol.Http11] : null,

            // A resumed session would report the certificate of an earlier handshake.
            AllowTlsResume = false,
            RemoteCertificateValidationCallback = (_, leaf, chain, errors) =>
            {
                peer = leaf is X509Certificate2 certificate
                    ? new PeerCertificates(certificate, chain!, errors, name)
                    : null;
                probe.CertificateExpiresAt = new[] { probe.CertificateExpiresAt, peer?.Expiry }.Min();
                return peer is not null && (tls.SkipsVerify || errors == SslPolicyErrors.None);
            },
        };

        var secure = new SslStream(connection);
        try
        {
            await secure.AuthenticateAsClientAsync(options, probe.Cancellation);
            peer?.Report(probe.Metrics, isVerified: !tls.SkipsVerify);
            var version = TlsConfig.KnownVersions.First(known => known.Value == secure.SslProtocol).Key;
            probe.Metrics.Info("tls_version_info", ("version", $"TLS 1.{version[^1]}"));
            return secure;
        }
        catch (Exception fault)
        {
            await secure.DisposeAsync();
            if (fault is AuthenticationException && !tls.SkipsVerify && peer?.ValidationError is { } failure)
            {
                throw new ProbeException(failure);
            }

            throw;
        }
    }

    // Fetching an issuer or a revocation list would request an untrusted URL without the address guard.
    private static X509ChainPolicy ChainPolicy(TlsConfig tls)
    {
        var policy = new X509ChainPolicy
        {
            DisableCertificateDownloads = true,
            RevocationMode = X509RevocationMode.NoCheck,
            TrustMode = tls.Authorities is null ? X509ChainTrustMode.System : X509ChainTrustMode.CustomRootTrust,
        };
        policy.CustomTrustStore.AddRange(tls.Authorities ?? []);
        return policy;
    }
}
