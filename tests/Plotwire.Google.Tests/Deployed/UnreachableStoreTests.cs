using System.Net;
using System.Net.Http.Json;
using Plotwire.Core.Configuration;
using Plotwire.Google.Tests.Emulators;

namespace Plotwire.Google.Tests.Deployed;

/// <summary>A function whose store is down must report that, and never accept what it has not stored.</summary>
[Slow]
public sealed class UnreachableStoreTests
{
    private const string Job = """{"plot_type": "histogram", "data": {"values": [1, 2, 2, 3]}}""";

    [Theory]
    [InlineData("FIRESTORE_EMULATOR_HOST", HttpStatusCode.ServiceUnavailable, HttpStatusCode.ServiceUnavailable)]
    [InlineData("PUBSUB_EMULATOR_HOST", HttpStatusCode.ServiceUnavailable, HttpStatusCode.Accepted)]
    [InlineData("STORAGE_EMULATOR_HOST", HttpStatusCode.Accepted, HttpStatusCode.ServiceUnavailable)]
    public async Task Api_answers_503_to_whatever_needs_the_service(
        string service, HttpStatusCode forJob, HttpStatusCode forUpload)
    {
        await using var project = await GoogleProject.CreateAsync();
        using var dead = new DeadPort();
        project.Environment[service] = dead.Url.Authority;
        project.Environment[Settings.AdminKeyName] = ApiClient.AdminKey;
        await using var function = new FunctionService("Api", instances: 1, project.Environment);
        await function.StartAsync();
        using var api = new ApiClient(function.Proxy.Url);

        var answers = await Task.WhenAll(api.TrySubmitAsync(Job), api.TryUploadAsync("SPY.csv", Jobs.PriceFile));

        Assert.Equal([forJob, forUpload], answers.Select(answer => answer.StatusCode));
    }

    [Fact]
    public async Task An_event_function_still_starts_and_answers_503_so_that_its_event_is_retried()
    {
        using var dead = new DeadPort();
        var environment = new Dictionary<string, string> { ["FIRESTORE_EMULATOR_HOST"] = dead.Url.Authority };
        await using var function = new FunctionService("RenderChart", instances: 1, environment);
        await function.StartAsync();
        using var pubSub = new HttpClient();

        using var answer = await pubSub.PostAsJsonAsync(function.Proxy.Url, new { message = new { messageId = "1" } });

        Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.StatusCode);
    }
}
