using System.Net;
using System.Net.Http.Headers;

namespace Plotwire.WebConsole.Tests.Routes;

public sealed class FileTests(ConsoleFixture fixture)
{
    private static readonly string Site = Checkout.PathOf("functions/Api/WebConsole/site");

    private readonly Client _anonymous = fixture.Server.Api.As(null);

    [Fact]
    public async Task Each_file_of_the_site_is_served_unchanged_with_the_content_security_policy()
    {
        foreach (var file in Directory.EnumerateFiles(Site, "*", SearchOption.AllDirectories))
        {
            var name = Path.GetRelativePath(Site, file).Replace('\\', '/');
            var answer = (await _anonymous.GetAsync(name == "index.html" ? "/" : $"/console/{name}")).Expect(200);

            Assert.Equal(await File.ReadAllTextAsync(file), answer.Text);
            Assert.StartsWith("default-src 'none'; script-src 'self';", answer.Header("Content-Security-Policy"));
            Assert.DoesNotContain("unsafe", answer.Header("Content-Security-Policy"));
            Assert.Equal("nosniff", answer.Header("X-Content-Type-Options"));
        }
    }

    [Theory]
    [InlineData("/console/")]
    [InlineData("/console/index.html")]
    [InlineData("/console/..%2Ftsconfig.json")]
    [InlineData("/console/job.schema.json")]
    public async Task Other_console_paths_are_not_found(string path) =>
        Assert.Equal("not_found", (await _anonymous.GetAsync(path)).Expect(404)["code"]);

    [Fact]
    public async Task A_file_is_gzipped_on_request_and_a_matching_ETag_gets_304()
    {
        using var handler = new SocketsHttpHandler { UseProxy = false };
        using var http = new HttpClient(handler) { BaseAddress = new Uri(_anonymous.Url) };
        http.DefaultRequestHeaders.AcceptEncoding.Add(new StringWithQualityHeaderValue("gzip"));

        using var first = await http.GetAsync("/console/main.js");
        http.DefaultRequestHeaders.IfNoneMatch.Add(first.Headers.ETag!);
        using var again = await http.GetAsync("/console/main.js");
        using var other = await http.GetAsync("/");

        Assert.Equal(["gzip"], first.Content.Headers.ContentEncoding);
        Assert.Equal((HttpStatusCode.NotModified, HttpStatusCode.OK), (again.StatusCode, other.StatusCode));
    }
}
