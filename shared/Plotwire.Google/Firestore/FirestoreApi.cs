using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using Google.Apis.Auth.OAuth2;
using Plotwire.Google.Access;

namespace Plotwire.Google.Firestore;

/// <summary>Sends one request to Firestore's REST API.</summary>
internal sealed class FirestoreApi(
    GoogleSettings settings, GoogleCredentials credentials, HttpMessageHandler? transport = null) : IDisposable
{
    private const int MaxErrorLength = 600;

    private static readonly Uri RealService = new("https://firestore.googleapis.com");

    private readonly HttpClient _http =
        new(transport ?? new SocketsHttpHandler()) { Timeout = Timeout.InfiniteTimeSpan };

    private string Root => $"projects/{settings.Project}/databases/{settings.Database}/documents";

    public string NameOf(string collection, string id) => $"{Root}/{collection}/{id}";

    /// <summary>Calls a method of the database.</summary>
    /// <returns>The response, or null for an error whose status is one of <paramref name="expected"/>.</returns>
    /// <exception cref="GoogleServiceException">Firestore gave any other error.</exception>
    public async Task<JsonElement?> PostAsync(
        string method, JsonObject body, string[] expected, CancellationToken cancellation)
    {
        var emulator = settings.Emulator(GoogleSettings.FirestoreEmulatorName);
        var url = new Uri(emulator ?? RealService, $"/v1/{Root}:{method}");
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(body.ToJsonString(), Encoding.UTF8, "application/json"),
        };
        if (emulator is null)
        {
            await SignAsync(request, cancellation);
        }
        else
        {
            // The emulator does not apply security rules to the token "owner".
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", "owner");
        }

        using var response = await _http.SendAsync(request, cancellation);
        var answer = Parse(await response.Content.ReadAsByteArrayAsync(cancellation));
        if (ErrorIn(answer) is var (status, message))
        {
            return expected.Contains(status)
                ? null
                : throw new GoogleServiceException(KindOf(status), $"{status}. {Excerpt.Of(message, MaxErrorLength)}");
        }

        return response.IsSuccessStatusCode && answer is not null ? answer : throw Unreadable(response.StatusCode);
    }

    public void Dispose() => _http.Dispose();

    private static JsonElement? Parse(byte[] body)
    {
        try
        {
            return JsonElement.Parse(body);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // A streamed response is an array. An error is its last element, and the status is 200 if results came first.
    private static (string Status, string Message)? ErrorIn(JsonElement? answer)
    {
        var last = answer is { ValueKind: JsonValueKind.Array } all ? all.EnumerateArray().LastOrDefault() : answer;
        if (last is not { ValueKind: JsonValueKind.Object } found || !found.TryGetProperty("error", out var error))
        {
            return null;
        }

        string Text(string name) => error.TryGetProperty(name, out var value) ? value.ToString() : "";
        return (Text("status"), Text("message"));
    }

    // The HTTP status is not enough: contention and an existing document are both 409.
    private static GoogleFailureKind KindOf(string status) => status switch
    {
        "ABORTED" or "RESOURCE_EXHAUSTED" => GoogleFailureKind.NotDone,
        "UNAVAILABLE" or "INTERNAL" or "DEADLINE_EXCEEDED" or "UNKNOWN" or "CANCELLED" => GoogleFailureKind.MaybeDone,
        _ => GoogleFailureKind.Permanent,
    };

    // Google's front end reports some failures itself, in HTML.
    private static GoogleServiceException Unreadable(HttpStatusCode status) =>
        new(GoogleServiceException.KindOf(status), $"It answered {(int)status}, but not with Firestore's JSON.");

    private async Task SignAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        ITokenAccessWithHeaders credential = await credentials.GetAsync(cancellation);
        var token = await credential.GetAccessTokenWithHeadersForRequestAsync(cancellationToken: cancellation);
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", token.AccessToken);
        token.AddHeaders(request);
    }
}
