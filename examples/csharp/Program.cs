// Submits one job over HTTP, verifies the callback, and saves the chart.
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

var secret = Convert.FromBase64String(Setting("PLOTWIRE_WEBHOOK_SECRET").Replace("whsec_", ""));
var jobId = Guid.NewGuid().ToString();
var outcome = new TaskCompletionSource<JsonElement>(TaskCreationOptions.RunContinuationsAsynchronously);

var builder = WebApplication.CreateSlimBuilder();
builder.Logging.SetMinimumLevel(LogLevel.Warning);
await using var app = builder.Build();
app.Urls.Add("http://127.0.0.1:0");
app.MapPost("/charts/done", async (HttpRequest request) =>
{
    // The signature is over the body as it was sent, so verify before parsing.
    var body = await new StreamReader(request.Body).ReadToEndAsync();
    if (!IsSigned(request.Headers, body))
    {
        await Console.Error.WriteLineAsync("Refused a callback that is not signed with our secret.");
        return Results.Unauthorized();
    }

    var callback = JsonElement.Parse(body);
    if (callback.GetProperty("job_id").ToString() == jobId)
    {
        outcome.TrySetResult(callback);
    }

    return Results.NoContent();
});
await app.StartAsync();

using var plotwire = new HttpClient { BaseAddress = new Uri(Setting("PLOTWIRE_URL")) };
plotwire.DefaultRequestHeaders.Authorization = new("Bearer", Setting("PLOTWIRE_KEY"));
using var answer = await plotwire.PostAsJsonAsync("v1/charts", new
{
    job_id = jobId,
    callback_url = $"{app.Urls.Single()}/charts/done",
    chart_type = "candlestick",
    data_source_params = new { symbol = args.FirstOrDefault("SAMPLE") },
});
if (!answer.IsSuccessStatusCode)
{
    var problem = await answer.Content.ReadFromJsonAsync<JsonElement>();
    await Console.Error.WriteLineAsync($"{problem.GetProperty("code")}: {problem.GetProperty("detail")}");
    return 1;
}

var result = await outcome.Task.WaitAsync(TimeSpan.FromMinutes(1));
await app.StopAsync();
if (!result.TryGetProperty("chart_url", out var url))
{
    await Console.Error.WriteLineAsync($"{result.GetProperty("error_code")}: {result.GetProperty("error_message")}");
    return 1;
}

// A chart's URL needs no key, and may point to a CDN.
using var anyone = new HttpClient();
await File.WriteAllBytesAsync("chart.png", await anyone.GetByteArrayAsync(url.GetString()));
Console.WriteLine($"chart.png: {result.GetProperty("alt_text")}");
return 0;

// As Standard Webhooks specifies. While a secret is being rotated, there are several signatures.
bool IsSigned(IHeaderDictionary headers, string body)
{
    var timestamp = headers["webhook-timestamp"].ToString();
    var hash = HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{timestamp}.{body}"));
    var expected = Encoding.UTF8.GetBytes($"v1,{Convert.ToBase64String(hash)}");
    return uint.TryParse(timestamp, CultureInfo.InvariantCulture, out var seconds)
        && Math.Abs(DateTimeOffset.UtcNow.ToUnixTimeSeconds() - seconds) <= 300
        && headers["webhook-signature"].ToString().Split(' ')
            .Any(signature => CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(signature), expected));
}

static string Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value
    ? value
    : throw new InvalidOperationException($"Set {name}: see examples/README.md.");
