using Microsoft.Extensions.Hosting;

namespace Plotwire.Hosting;

/// <summary>
/// The token that handlers run under. It is not the request's: work whose sender hung up is still worth finishing.
/// </summary>
internal sealed class ShutdownToken : IDisposable
{
    private readonly CancellationTokenSource _graceOver = new();
    private readonly CancellationTokenRegistration _registration;

    public ShutdownToken(IHostApplicationLifetime lifetime) =>
        _registration = lifetime.ApplicationStopping.Register(() => _graceOver.CancelAfter(FunctionHost.GracePeriod));

    public CancellationToken GracePeriodEnded => _graceOver.Token;

    public void Dispose()
    {
        _registration.Dispose();
        _graceOver.Dispose();
    }
}
