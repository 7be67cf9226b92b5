using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Plotwire.Tests.Harness;

/// <summary>A plain HTTP client with a key. It uses only Plotwire's routes, and none of its code.</summary>
internal sealed class Client(string url, string? key)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public string Url => url;

    /// <summary>A function that is called with each request and its response.</summary>
    public Func<HttpRequestMessage, ApiResponse, Task>? OnResponse { get; init; }

    public Client As(string? otherKey) => new(url, otherKey) { OnResponse = OnResponse };

    public Task<ApiResponse> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<ApiResponse> DeleteAsync(string path) => SendAsync(HttpMethod.Delete, path);

    public Task<ApiResponse> PostAsync(string path, string json = "") =>
        SendAsync(HttpMethod.Post, path, new StringContent(json, Encoding.UTF8, "application/json"));

    public Task<ApiResponse> PatchAsync(string path, string json) =>
        SendAsync(HttpMethod.Patch, path, new StringContent(json, Encoding.UTF8, "application/json"));

    public Task<ApiResponse> PutAsync(string path, string text) => PutAsync(path, Encoding.UTF8.GetBytes(text));

    public Task<ApiResponse> PutAsync(string path, byte[] bytes) =>
        SendAsync(HttpMethod.Put, path, new ByteArrayContent(bytes));

    public async Task<ApiResponse> SendAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        // The path is sent unchanged, so that a test can try paths that most clients would normalise.
        var target = new Uri(
            path.StartsWith('/') ? url + path : path,
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        using var request = new HttpRequestMessage(method, target) { Content = content };
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        request.Headers.ExpectContinue = content?.Headers.ContentLength > 1 << 20;
        using var response = await Http.SendAsync(request);
        var headers = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(header => header.Key, header => header.Value.ToArray(), StringComparer.OrdinalIgnoreCase);
        var answer = new ApiResponse((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(), headers);
        await (OnResponse?.Invoke(request, answer) ?? Task.CompletedTask);
        return answer;
    }

    public async Task<ApiResponse> SubmitAsync(string job) => (await PostAsync("/v1/charts", job)).Expect(202);

    /// <summary>Waits until a job is no longer pending.</summary>
    public Task<ApiResponse> FinishedAsync(string jobId) => Eventually.GetAsync(
        () => GetAsync($"/v1/charts/{Uri.EscapeDataString(jobId)}"), job => job.Status == 200
            && job["status"] != "pending");

    /// <summary>Uploads a file, and waits for its receipt.</summary>
    public async Task<ApiResponse> UploadAsync(string file, string content, string query = "")
    {
        (await PutAsync($"/v1/uploads/{file}{query}", content)).Expect(202);
        return await ReceiptAsync(file);
    }

    public Task<ApiResponse> ReceiptAsync(string file) => Eventually.GetAsync(
        () => GetAsync($"/v1/uploads/{file}"), receipt => receipt.Status == 200 && receipt["status"] != "pending");

    /// <summary>Waits until this many dead letters match.</summary>
    public async Task<JsonElement[]> DeadLettersAsync(string query, int count = 1) => (await Eventually.GetAsync(
        () => GetAsync($"/v1/dead-letters?{query}"), page => page.Items.Length >= count)).Items;

    public async Task<Client> ForWorkspaceAsync(string workspace) =>
        As((await PostAsync("/v1/keys", $$"""{"workspace": "{{workspace}}"}""")).Expect(201)["key"]);
}

internal sealed record ApiResponse(int Status, byte[] Bytes, Dictionary<string, string[]> Headers)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonElement Json => JsonElement.Parse(Bytes);

    public JsonElement[] Items => Json.List("items");

    public string this[string name] => Json.Field(name);

    public string Header(string name) => Assert.Single(Headers[name]);

    public ApiResponse Expect(int status)
    {
        Assert.True(Status == status, $"Expected {status}, but got {this}");
        return this;
    }

    public override string ToString() => $"{Status} {Text}";
}

internal static class JsonFields
{
    public static string Field(this JsonElement json, string name)
    {
        Assert.True(json.TryGetProperty(name, out var value), $"There is no {name} in {json}");
        return value.ToString();
    }

    public static JsonElement[] List(this JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray()];
}
