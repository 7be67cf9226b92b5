using System.Text;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>What an HTTP probe sends.</summary>
internal sealed record HttpProbeRequest(
    HttpMethod Method, IReadOnlyList<(string Name, string Value)> Headers, byte[]? Body)
{
    private const string Authorization = "Authorization";

    private static readonly string[] Framing = ["Content-Length", "Transfer-Encoding"];

    /// <summary>The Host header's name without its port. It is also the TLS server name.</summary>
    public string? ServerName => Headers.Where(header => Is(header, "Host"))
        .Select(header => ProbeTargets.HostAndPort(header.Value)?.IdnHost)
        .FirstOrDefault();

    public static HttpProbeRequest Read(YamlSection http)
    {
        http.UnsupportedFiles("body", "bearer_token");
        var method = http.Value("method", text =>
            YamlScalars.IsToken(text) && HttpMethod.Parse(text) != HttpMethod.Connect
                ? HttpMethod.Parse(text)
                : throw new FormatException("must be a method such as GET or POST"));
        var headers = http.Nested("headers", all => NamesIn(all)
            .Select(name => (name, all.Value(name, YamlScalars.OneLine) ?? ""))
            .ToList());
        headers.AddRange(http.Nested("http_headers", all => NamesIn(all)
            .SelectMany(name => all.Nested(name, ReadValues).Select(value => (name, value)))
            .ToList()));
        return new HttpProbeRequest(method ?? HttpMethod.Get, headers, http.Bytes("body"))
            .With(Authorization, ReadCredentials(http));
    }

    /// <summary>Sets a header, unless the value is null.</summary>
    public HttpProbeRequest With(string name, string? value) =>
        value is null ? this : this with { Headers = [.. Headers.Where(header => !Is(header, name)), (name, value)] };

    public HttpProbeRequest WithUserOf(Uri url) =>
        url.UserInfo.Length == 0 || Headers.Any(header => Is(header, Authorization))
            ? this
            : With(Authorization, Basic(Uri.UnescapeDataString(url.UserInfo)));

    /// <summary>The request without its body and secret headers, for a host other than the target.</summary>
    public HttpProbeRequest ForOtherHost() =>
        new(
            Method,
            [.. Headers.Where(header => ProbeModuleRedaction.IsPlainHeader(header.Name) && !Is(header, "Host"))],
            null);

    /// <summary>Only 307 and 308 repeat the method and the body.</summary>
    public HttpProbeRequest AfterRedirect(int status) =>
        status is 307 or 308 ? this : new(Method == HttpMethod.Head ? Method : HttpMethod.Get, Headers, null);

    private static bool Is((string Name, string Value) header, string name) =>
        header.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static string Basic(string user) =>
        $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(user.Contains(':') ? user : $"{user}:"))}";

    private static IEnumerable<string> NamesIn(YamlSection headers)
    {
        foreach (var name in headers.Names)
        {
            if (!YamlScalars.IsToken(name) || Framing.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                headers.AddError(name, "is not a header that can be set");
            }

            yield return name;
        }
    }

    private static string[] ReadValues(YamlSection header)
    {
        header.Unsupported("Plotwire reads no file, so give the content as secrets", "files");
        return [.. header.List("values", YamlScalars.OneLine), .. header.List("secrets", YamlScalars.OneLine)];
    }

    private static string? ReadCredentials(YamlSection http)
    {
        var basic = http.Nested("basic_auth", auth =>
        {
            auth.UnsupportedFiles("username", "password");
            return Basic($"{auth.Text("username")}:{auth.Text("password")}");
        });
        var general = http.Nested("authorization", auth =>
        {
            auth.UnsupportedFiles("credentials");
            var type = auth.Value("type", YamlScalars.OneLine) ?? "Bearer";
            return $"{type} {auth.Value("credentials", YamlScalars.OneLine)}";
        });
        var bearer = $"Bearer {http.Value("bearer_token", YamlScalars.OneLine)}";

        (string Field, string Value)[] ways =
            [("basic_auth", basic), ("authorization", general), ("bearer_token", bearer)];
        var given = Array.FindAll(ways, way => http.Has(way.Field));
        if (given is [var first, var second, ..])
        {
            http.AddError(second.Field, $"does not go with {first.Field}");
        }

        return given.FirstOrDefault().Value;
    }
}
