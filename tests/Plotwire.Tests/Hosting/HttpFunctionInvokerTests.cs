using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Core.Events;
using Plotwire.Core.Ports;
using Plotwire.Hosting;

namespace Plotwire.Tests.Hosting;

public sealed class HttpFunctionInvokerTests
{
    [Theory]
    [InlineData(204, "", "Handled ")]
    [InlineData(409, "", "Busy ")]
    [InlineData(429, "", "Busy ")]
    [InlineData(503, """{"reason": "receiver_failed", "detail": "No."}""", "Failed receiver_failed")]
    [InlineData(502, "<html>Bad gateway</html>", "Failed function_failed")]
    public async Task A_functions_response_is_mapped_to_a_delivery_status(int status, string body, string expected)
    {
        var seen = "";
        await using var function = new Loopback(http =>
        {
            seen = $"{http.Request.Path} {http.Request.Headers.Authorization}";
            http.Response.StatusCode = status;
            return body.Length == 0 ? Task.CompletedTask : http.Response.WriteAsync(body);
        });

        Assert.Equal(expected, await InvokeAsync(function, (_, _) => Task.FromResult<string?>("token")));
        Assert.Equal("/render-chart Bearer token", seen);
    }

    [Fact]
    public async Task A_failure_to_get_a_token_fails_the_delivery_without_an_exception()
    {
        await using var function = new Loopback(_ => Task.CompletedTask);

        Assert.Equal(
            "Failed function_failed", await InvokeAsync(function, (_, _) => throw new BackendException("No.")));
    }

    private static async Task<string> InvokeAsync(Loopback function, IdentityTokens tokens)
    {
        var settings = new Settings(Server.SettingsFrom($"FUNCTION_URL={function.Url}{{function}}").GetValueOrDefault);
        using var invoker = new HttpFunctionInvoker(settings, tokens);
        var cloudEvent = CloudEvents.ForMessage("shop", Topics.ChartJobs, new PubsubMessage("1"));

        var delivery = await invoker.InvokeAsync("RenderChart", cloudEvent, default);
        return $"{delivery.Status} {delivery.Failure?.Reason}";
    }
}
