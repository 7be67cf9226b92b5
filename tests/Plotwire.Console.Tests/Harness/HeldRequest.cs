namespace Plotwire.WebConsole.Tests.Harness;

/// <summary>Delays one of a page's requests, as a slow network would.</summary>
internal sealed class HeldRequest
{
    private readonly TaskCompletionSource<IRoute> _made = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Holds the next request that has this method and whose URL contains this text.</summary>
    public static async Task<HeldRequest> NextAsync(IPage page, string method, string text)
    {
        var held = new HeldRequest();
        await page.RouteAsync(
            url => url.Contains(text, StringComparison.Ordinal),
            route => route.Request.Method == method && held._made.TrySetResult(route)
                ? Task.CompletedTask
                : route.FallbackAsync());
        return held;
    }

    public Task<IRoute> MadeAsync() => _made.Task.WaitAsync(Eventually.DefaultTimeout);

    public async Task ReleaseAsync() => await (await MadeAsync()).ContinueAsync();

    /// <summary>Waits for the page to abort the request.</summary>
    public async Task AbortedAsync()
    {
        var request = (await MadeAsync()).Request;
        await Eventually.TrueAsync(() => request.Failure == "net::ERR_ABORTED");
    }
}
