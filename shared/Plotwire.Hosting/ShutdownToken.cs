using Microsoft.Extensions.Hosting;

namespace Plotwire.Hosting;

/// <summary>
/// The cancellation token for handlers. Unlike the request's token, it lets work finish after the sender disconnects.
/// </summary>
internal sealed class ShutdownToken : IDisposable
{
    private readonly CancellationTokenSource _gracePeriodEnded = new();
    private readonly CancellationTokenRegistration _registration;

    public ShutdownToken(IHostApplicationLifetime lifetime) =>
        _registration =
            lifetime.ApplicationStopping.Register(() => _gracePeriodEnded.CancelAfter(FunctionHost.GracePeriod));

    public CancellationToken GracePeriodEnded => _gracePeriodEnded.Token;

    public void Dispose()
    {
        _registration.Dispose();
        _gracePeriodEnded.Dispose();
    }
}
