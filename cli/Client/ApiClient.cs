using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Contract;
using Plotwire.Core.Egress;
using Plotwire.Core.Uploads;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Client;

/// <summary>Calls a local or deployed Api. An error response throws a <see cref="CommandException"/>.</summary>
internal sealed class ApiClient(Uri url, string key) : IDisposable
{
    private static readonly TimeSpan FirstPollInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan MaxPollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MinRetryWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxRetryWait = TimeSpan.FromMinutes(5);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = !url.IsLoopback })
    {
        BaseAddress = new Uri($"{url.AbsoluteUri.TrimEnd('/')}/"),
        DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", key) },
        Timeout = TimeSpan.FromHours(1),
    };

    private string Origin => GuardedHttpClient.OriginOf(url);

    public static string PathOf(string collection, string name) => $"v1/{collection}/{Uri.EscapeDataString(name)}";

    public static string WithQuery(string path, IEnumerable<KeyValuePair<string, string>> query) => query.Aggregate(
        path, (url, entry) => $"{url}{(url.Contains('?') ? '&' : '?')}{entry.Key}={Uri.EscapeDataString(entry.Value)}");

    public Task<T> GetAsync<T>(string path) => SendAsync<T>(HttpMethod.Get, path);

    public Task<T> PostAsync<T>(string path) => SendAsync<T>(HttpMethod.Post, path);

    public Task<T> PostAsync<T>(string path, ReadOnlyMemory<byte> json) => SendAsync<T>(
        HttpMethod.Post, path, new ReadOnlyMemoryContent(json) { Headers = { ContentType = new("application/json") } });

    public async Task DeleteAsync(string path) => (await OpenAsync(HttpMethod.Delete, path, null)).Dispose();

    /// <summary>Sends flags as the fields of a request, and leaves their validation to Api.</summary>
    public async Task<T> SendAsync<T>(HttpMethod method, string path, JsonObject body)
    {
        using var content = new StringContent(body.ToJsonString(), new MediaTypeHeaderValue("application/json"));
        return await SendAsync<T>(method, path, content);
    }

    public async Task<T> SendAsync<T>(HttpMethod method, string path, HttpContent? content = null)
    {
        using var response = await OpenAsync(method, path, content);
        return await ReadAsync<T>(response) ?? throw UnexpectedResponse(response);
    }

    /// <summary>Reads a list to its end, or to <paramref name="limit"/>.</summary>
    public async Task<List<T>> ListAsync<T>(string path, int limit = int.MaxValue)
    {
        var items = new List<T>();
        var query = new Dictionary<string, string> { ["limit"] = FormattableString.Invariant($"{limit}") };
        do
        {
            var page = await GetAsync<PageResponse<T>>(WithQuery(path, query));
            items.AddRange(page.Items.Take(limit - items.Count));
            query["cursor"] = page.Next ?? "";
        }
        while (query["cursor"].Length > 0 && items.Count < limit);

        return items;
    }

    /// <summary>Polls a job, a receipt or a notification until it is no longer pending.</summary>
    public Task<T> WaitAsync<T>(string path, Func<T, bool> isPending, TimeSpan timeout) =>
        ProgressDisplay.ShowAsync("Waiting for the outcome", () => PollAsync(path, isPending, timeout));

    public Task<ReceiptResponse> WaitForReceiptAsync(string path, TimeSpan timeout) =>
        WaitAsync<ReceiptResponse>(path, receipt => receipt.Status == ReceiptStatus.Pending, timeout);

    /// <summary>Sends a file. The stream must be able to seek, because the file may have to be sent again.</summary>
    public async Task<ReceiptResponse> UploadAsync(string path, string name, Stream file)
    {
        using var content = new StreamContent(file);
        return await ProgressDisplay.ReadingAsync(
            $"Uploading {name}", file, () => SendAsync<ReceiptResponse>(HttpMethod.Put, path, content));
    }

    /// <summary>Copies a response body, such as a chart, to a file or to standard output.</summary>
    public async Task DownloadAsync(string path, string destination)
    {
        using var response = await OpenAsync(HttpMethod.Get, path, null);
        await using var output = FileArguments.Create(destination);
        var copying = response.Content.CopyToAsync(output);

        // A progress bar would be mixed with rows that are printed to the same terminal.
        await (destination == FileArguments.Standard && !Console.IsOutputRedirected
            ? copying
            : ProgressDisplay.WhileAsync("Downloading", copying));
    }

    public void Dispose() => _http.Dispose();

    private static async Task<T?> ReadAsync<T>(HttpResponseMessage response)
    {
        try
        {
            var type = (JsonTypeInfo<T>)ApiContract.Default.GetTypeInfo(typeof(T))!;
            return JsonSerializer.Deserialize(await response.Content.ReadAsByteArrayAsync(), type);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private async Task<T> PollAsync<T>(string path, Func<T, bool> isPending, TimeSpan timeout)
    {
        var started = TimeProvider.System.GetTimestamp();
        for (var pause = FirstPollInterval; ; pause = pause < MaxPollInterval ? pause * 1.5 : pause)
        {
            var item = await GetAsync<T>(path);
            if (!isPending(item))
            {
                return item;
            }

            if (TimeProvider.System.GetElapsedTime(started) > timeout)
            {
                throw new CommandException(
                    "It is still pending, and continues on the server. Use a longer --timeout to wait for it.");
            }

            await Task.Delay(pause);
        }
    }

    /// <summary>Sends a request, and retries after a 429. That is always safe, because Api did nothing.</summary>
    private async Task<HttpResponseMessage> OpenAsync(HttpMethod method, string path, HttpContent? content)
    {
        for (var waited = TimeSpan.Zero; ;)
        {
            var response = await SendOnceAsync(method, path, content);
            if (response.IsSuccessStatusCode)
            {
                return response;
            }

            using (response)
            {
                if (response.StatusCode != HttpStatusCode.TooManyRequests)
                {
                    throw await ReadErrorAsync(response);
                }

                // Cloud Run sends no Retry-After when it has no free instance.
                var wait = new[] { response.Headers.RetryAfter?.Delta ?? waited, MinRetryWait }.Max();
                var seconds = FormattableString.Invariant($"{wait.TotalSeconds:N0} s");
                if ((waited += wait) > MaxRetryWait)
                {
                    throw new CommandException($"{(await ReadErrorAsync(response)).Message} Try again in {seconds}.");
                }

                Output.Note($"Api is limiting our requests. Waiting {seconds}.");
                await Task.Delay(wait);
            }
        }
    }

    private async Task<HttpResponseMessage> SendOnceAsync(HttpMethod method, string path, HttpContent? content)
    {
        // Expect: 100-continue lets Api reject a large body before it is sent.
        using var request = new HttpRequestMessage(method, path) { Content = content };
        request.Headers.ExpectContinue = content?.Headers.ContentLength is > 1 << 20;
        try
        {
            return await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        }
        catch (HttpRequestException fault)
        {
            var cause = fault.GetBaseException().Message;
            throw new CommandException($"{Origin} does not answer ({cause}). Is `plotwire serve` running?");
        }
        finally
        {
            // Detach the content, so that disposing of the request leaves it usable for a retry.
            request.Content = null;
        }
    }

    private async Task<CommandException> ReadErrorAsync(HttpResponseMessage response) =>
        await ReadAsync<ProblemResponse>(response) is { Detail: not null } problem
            ? new CommandException($"{problem.Detail} ({problem.Code})")
            : UnexpectedResponse(response);

    private CommandException UnexpectedResponse(HttpResponseMessage response) =>
        new($"{Origin} answered {(int)response.StatusCode}, and not as Plotwire's Api does.");
}
