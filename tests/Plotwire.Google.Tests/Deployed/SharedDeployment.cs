namespace Plotwire.Google.Tests.Deployed;

/// <summary>One deployment for a class's tests. The first test starts it, so each test can be skipped.</summary>
public sealed class SharedDeployment : IAsyncDisposable
{
    private readonly Lazy<Task<Deployment>> _deployment = new(async () =>
    {
        var deployment = await Deployment.StartAsync();
        deployment.StartTicking();
        return deployment;
    });

    public async ValueTask DisposeAsync()
    {
        if (_deployment is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await _deployment.Value).DisposeAsync();
        }
    }

    internal Task<Deployment> GetAsync() => _deployment.Value;
}
