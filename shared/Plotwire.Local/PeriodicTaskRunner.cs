using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Plotwire.Local;

/// <summary>Work that Google Cloud does automatically, and that the local server must run periodically.</summary>
internal interface IPeriodicTask
{
    TimeSpan Interval { get; }

    Task RunAsync(CancellationToken cancellation);

    /// <summary>Waits for background work that earlier runs started. That work is already cancelled.</summary>
    Task FinishAsync() => Task.CompletedTask;
}

/// <summary>Runs each task at startup and then at its interval. A task that fails still runs the next time.</summary>
internal sealed partial class PeriodicTaskRunner(IEnumerable<IPeriodicTask> tasks, ILogger<PeriodicTaskRunner> logger)
    : BackgroundService
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(2);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(tasks.Select(task => Task.Run(() => RepeatAsync(task, stoppingToken), CancellationToken.None)));

    private async Task RepeatAsync(IPeriodicTask task, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var pause = task.Interval;
            try
            {
                await task.RunAsync(stopping);
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                LogFailure(fault, task.GetType().Name);
                pause += PauseAfterFailure;
            }

            await Task.Delay(pause, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await task.FinishAsync();
    }

    [LoggerMessage(LogLevel.Error, "{Chore} failed, and will run again")]
    private partial void LogFailure(Exception fault, string chore);
}
