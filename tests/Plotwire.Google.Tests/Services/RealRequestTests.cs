using System.Net;
using Google.Apis.Auth.OAuth2;
using Plotwire.Core.Ports;
using Plotwire.Google.Access;
using Plotwire.Google.Firestore;
using Plotwire.Google.Storage;

namespace Plotwire.Google.Tests.Services;

/// <summary>Captures in memory the requests for the real services, whose URLs and tokens emulators never see.</summary>
public sealed class RealRequestTests : IDisposable
{
    private static readonly GoogleSettings Settings = new(name => name == "GOOGLE_CLOUD_PROJECT" ? "acme" : null);

    private readonly GoogleCredentials _credentials = new(
        Settings, () => Task.FromResult(GoogleCredential.FromAccessToken("made-up").CreateWithQuotaProject("payer")));

    private readonly Recorder _recorder = new();

    public void Dispose()
    {
        _credentials.Dispose();
        _recorder.Dispose();
    }

    [Fact]
    public async Task A_request_to_Firestore_carries_the_token_and_the_quota_project()
    {
        using var api = new FirestoreApi(Settings, _credentials, _recorder);

        await api.PostAsync("commit", [], expected: ["NOT_FOUND"], default);

        Assert.Equal(
            ["POST https://firestore.googleapis.com/v1/projects/acme/databases/(default)/documents:commit"],
            _recorder.Requests);
        Assert.Equal([("Bearer made-up", "payer")], _recorder.Callers);
    }

    [Fact]
    public async Task Requests_to_Cloud_Storage_carry_the_token_and_the_quota_project()
    {
        using var api = await StorageApi.ConnectAsync(Settings, _credentials, new InMemoryTransport(_recorder));
        var write = new ObjectWrite(Bucket.Data, "a/b", "text/plain") { OnlyIfAbsent = true };

        await api.OpenAsync(Bucket.Data, "a/b", generation: 7, default);
        await Assert.ThrowsAsync<GoogleServiceException>(() => api.UploadWholeAsync(write, [], default));

        const string Host = "https://storage.googleapis.com";
        Assert.Equal(
            [
                $"GET {Host}/storage/v1/b/acme-plotwire-data/o/a%2Fb?generation=7&alt=media",
                $"POST {Host}/upload/storage/v1/b/acme-plotwire-data/o?uploadType=multipart&ifGenerationMatch=0",
            ],
            _recorder.Requests);
        Assert.Equal([("Bearer made-up", "payer"), ("Bearer made-up", "payer")], _recorder.Callers);
    }

    private sealed class Recorder : HttpMessageHandler
    {
        public List<string> Requests { get; } = [];

        public List<(string Authorization, string QuotaProject)> Callers { get; } = [];

        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Requests.Add($"{request.Method} {request.RequestUri!.AbsoluteUri}");
            var quotaProject = request.Headers.GetValues("x-goog-user-project").Single();
            Callers.Add(($"{request.Headers.Authorization}", quotaProject));
            return Task.FromResult(new HttpResponseMessage(HttpStatusCode.NotFound)
            {
                Content = new StringContent("""{"error": {"status": "NOT_FOUND"}}"""),
                RequestMessage = request,
            });
        }
    }
}
