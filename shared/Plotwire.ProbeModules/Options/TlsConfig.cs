using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>A module's <c>tls_config</c>.</summary>
internal sealed record TlsConfig(bool SkipsVerify, SslProtocols Versions)
{
#pragma warning disable SYSLIB0039, CA5397 // A module may ask whether a server still speaks the old ones.
    public static readonly IReadOnlyDictionary<string, SslProtocols> KnownVersions =
        new OrderedDictionary<string, SslProtocols>
        {
            ["TLS10"] = SslProtocols.Tls,
            ["TLS11"] = SslProtocols.Tls11,
            ["TLS12"] = SslProtocols.Tls12,
            ["TLS13"] = SslProtocols.Tls13,
        };
#pragma warning restore SYSLIB0039, CA5397

    public string? ServerName { get; init; }

    public X509Certificate2Collection? Authorities { get; init; }

    public SslStreamCertificateContext? ClientCertificate { get; init; }

    public static TlsConfig Read(YamlSection tls)
    {
        tls.UnsupportedFiles("ca", "cert", "key");
        var least = KnownVersions[tls.Choice("min_version", [.. KnownVersions.Keys]) ?? "TLS12"];
        var most = KnownVersions[tls.Choice("max_version", [.. KnownVersions.Keys]) ?? "TLS13"];
        if (least > most)
        {
            tls.AddError("max_version", "is below min_version, which is TLS12 unless given");
        }

        var versions = KnownVersions.Values.Where(version => version >= least && version <= most);
        return new TlsConfig(tls.Boolean("insecure_skip_verify"), (SslProtocols)versions.Sum(version => (int)version))
        {
            ServerName = tls.Value("server_name", text => ProbeTargets.HostAndPort(text)?.IdnHost
                ?? throw new FormatException("must be a host's name")),
            Authorities = tls.Value("ca", ReadCertificates),
            ClientCertificate = ReadClientCertificate(tls),
        };
    }

    private static X509Certificate2Collection ReadCertificates(string pem)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(pem);
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0 ? certificates : throw new FormatException("must be certificates in PEM");
    }

    private static SslStreamCertificateContext? ReadClientCertificate(YamlSection tls)
    {
        if (tls.Has("cert") | tls.Has("key"))
        {
            tls.Require("cert", "key");
        }

        return tls.Value("cert", ReadCertificates) is not { } chain ? null : tls.Value("key", key =>
        {
            try
            {
                var own = X509Certificate2.CreateFromPem(tls.Text("cert"), key);
                return SslStreamCertificateContext.Create(own, chain, offline: true);
            }
            catch (Exception fault) when (fault is CryptographicException or ArgumentException)
            {
                throw new FormatException("must be the private key of cert, in PEM and not encrypted");
            }
        });
    }
}
