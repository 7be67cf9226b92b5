using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Contract;

namespace Plotwire.Cli.Demo;

/// <summary>Plays the user's application in the demo: it listens on loopback for one callback.</summary>
internal sealed class DemoApplication : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly TaskCompletionSource<(CallbackRequest Body, string Id)> _callback =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    private DemoApplication()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _app = builder.Build();
        _app.Run(ReceiveAsync);
    }

    public string CallbackUrl => $"{_app.Urls.Single()}/callback";

    /// <summary>The callback's body and its webhook-id.</summary>
    public Task<(CallbackRequest Body, string Id)> Callback => _callback.Task;

    public static async Task<DemoApplication> StartAsync()
    {
        var application = new DemoApplication();
        await application._app.StartAsync();
        return application;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private async Task ReceiveAsync(HttpContext http)
    {
        var body = await JsonSerializer.DeserializeAsync(http.Request.Body, CoreContract.Default.CallbackRequest);
        _callback.TrySetResult((body!, http.Request.Headers["webhook-id"].ToString()));
    }
}
