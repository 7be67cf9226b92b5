using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Plotwire.Local;

/// <summary>Something that Google Cloud does by itself, and that one machine must do again and again.</summary>
internal interface IPeriodicTask
{
    TimeSpan Interval { get; }

    Task RunAsync(CancellationToken cancellation);

    /// <summary>Waits for whatever its runs have left going, which is cancelled by then.</summary>
    Task FinishAsync() => Task.CompletedTask;
}

/// <summary>
/// Runs each chore at the start and then at its interval. One that fails runs again like any other time.
/// </summary>
internal sealed partial class PeriodicTaskRunner(IEnumerable<IPeriodicTask> chores, ILogger<PeriodicTaskRunner> logger) : BackgroundService
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(2);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(chores.Select(chore => Task.Run(() => RepeatAsync(chore, stoppingToken), CancellationToken.None)));

    private async Task RepeatAsync(IPeriodicTask chore, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var pause = chore.Interval;
            try
            {
                await chore.RunAsync(stopping);
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                LogFailure(fault, chore.GetType().Name);
                pause += PauseAfterFailure;
            }

            await Task.Delay(pause, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await chore.FinishAsync();
    }

    [LoggerMessage(LogLevel.Error, "{Chore} failed, and will run again")]
    private partial void LogFailure(Exception fault, string chore);
}
