using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Plotwire.Probing.Tests.Harness;

/// <summary>A certificate authority for tests, and the certificates that it issues.</summary>
internal static class Certificates
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;
    private static readonly X509Certificate2 Authority = MakeAuthority();

    public static string AuthorityPem { get; } = Authority.ExportCertificatePem();

    /// <summary>Issues a certificate for localhost and 127.0.0.1.</summary>
    public static X509Certificate2 Issue(double daysLeft)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost, O=Shop", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var issued =
            request.Create(Authority, Now.AddDays(-10), Now.AddDays(daysLeft), Guid.NewGuid().ToByteArray());
        return issued.CopyWithPrivateKey(key);
    }

    /// <summary>An expired cross-certificate of the test CA. A client that trusts the CA does not need it.</summary>
    public static X509Certificate2 ExpiredCrossCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(Authority.SubjectName, Authority.PublicKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.Create(
            new X500DistinguishedName("CN=Old authority"),
            X509SignatureGenerator.CreateForECDsa(key),
            Now.AddDays(-20),
            Now.AddDays(-2),
            [1]);
    }

    /// <summary>PEM as a YAML string on one line.</summary>
    public static string Quoted(string pem) => $"\"{pem.ReplaceLineEndings("\\n")}\"";

    private static X509Certificate2 MakeAuthority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(Now.AddDays(-20), Now.AddDays(400));
    }
}
