using System.Buffers.Text;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json;
using System.Web;
using Google.Apis.Auth.OAuth2;
using Plotwire.Core.Ports;
using Plotwire.Google.Access;

namespace Plotwire.Google.Tests.Services;

/// <summary>Runs Google's library on a made-up service account, whose requests never leave this process.</summary>
public sealed class CredentialsTests
{
    private static readonly GoogleSettings Settings = new(_ => null);
    private static readonly Uri Function = new("https://render-chart.example/");

    private readonly List<string> _audiences = [];

    [Theory]
    [InlineData("https://render-chart.example/", "https://render-chart.example")]
    [InlineData("https://functions.example/render-chart?mode=1", "https://functions.example/render-chart")]
    public async Task An_identity_token_is_for_the_function_that_will_be_called(string url, string audience)
    {
        using var credentials = new GoogleCredentials(Settings, () => Task.FromResult(NewAccount()));

        var token = await credentials.IdentityTokenAsync(new Uri(url), default);

        Assert.Equal(audience, ClaimOf(token!, "aud"));
    }

    [Fact]
    public async Task Each_audience_is_asked_for_once_while_its_token_lasts()
    {
        using var credentials = new GoogleCredentials(Settings, () => Task.FromResult(NewAccount()));

        foreach (var url in new[] { Function, new Uri("https://notify-caller.example/"), Function })
        {
            await credentials.IdentityTokenAsync(url, default);
        }

        Assert.Equal(["https://render-chart.example", "https://notify-caller.example"], _audiences);
    }

    [Fact]
    public async Task A_failed_search_for_credentials_is_tried_again_and_a_successful_one_is_kept()
    {
        var searches = 0;
        using var credentials = new GoogleCredentials(Settings, () => ++searches == 1
            ? throw new InvalidOperationException("Not yet.")
            : Task.FromResult(NewAccount()));

        await Assert.ThrowsAsync<BackendException>(() => credentials.IdentityTokenAsync(Function, default));
        var found = await Task.WhenAll(credentials.GetAsync(default), credentials.GetAsync(default));

        Assert.Same(found[0], found[1]);
        Assert.Equal(2, searches);
    }

    private static string ClaimOf(string token, string claim) =>
        JsonElement.Parse(Base64Url.DecodeFromChars(token.Split('.')[1])).GetProperty(claim).GetString()!;

    private GoogleCredential NewAccount()
    {
        using var key = RSA.Create(2048);
        var account = new ServiceAccountCredential.Initializer("test@account.example", "http://127.0.0.1/token")
        {
            HttpClientFactory = new InMemoryTransport(new Issuer(_audiences)),
        };
        account.FromPrivateKey(key.ExportPkcs8PrivateKeyPem());
        return GoogleCredential.FromServiceAccountCredential(new ServiceAccountCredential(account));
    }

    private sealed class Issuer(List<string> audiences) : HttpMessageHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var form = HttpUtility.ParseQueryString(await request.Content!.ReadAsStringAsync(cancellationToken));
            audiences.Add(ClaimOf(form["assertion"]!, "target_audience"));

            var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
            var claims = new { aud = audiences[^1], iat = now, exp = now + 3600 };
            var token = $"{Part(new { alg = "none" })}.{Part(claims)}.AA";
            return new HttpResponseMessage { Content = JsonContent.Create(new { id_token = token }) };
        }

        private static string Part(object json) => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(json));
    }
}
