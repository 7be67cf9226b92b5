using Spectre.Console;

namespace Plotwire.Cli.Terminal;

/// <summary>
/// Shows a progress bar on standard error during long work, and removes it afterwards. Shows nothing for quick work, or
/// if standard error is not a terminal.
/// </summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan ShowAfter = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(100);

    private static int _isShowing;

    /// <summary>While a bar is shown, write other lines to this console, which keeps the bar below them.</summary>
    public static IAnsiConsole? Screen { get; private set; }

    /// <param name="title">What is being done.</param>
    /// <param name="work">The work.</param>
    /// <param name="fraction">How much is done, from 0 to 1. Without it, and once it is 1, the bar only pulses.</param>
    public static async Task<T> ShowAsync<T>(string title, Func<Task<T>> work, Func<double>? fraction = null)
    {
        if (Console.IsErrorRedirected || Interlocked.Exchange(ref _isShowing, 1) == 1)
        {
            return await work();
        }

        var running = Task.Run(work);
        if (await Task.WhenAny(running, Task.Delay(ShowAfter)) != running)
        {
            await DrawAsync(Markup.Escape(Excerpt.Printable(title)), running, fraction ?? (() => 1));
        }

        _isShowing = 0;
        return await running;
    }

    public static Task WhileAsync(string title, Task work) => ShowAsync(title, async () =>
    {
        await work;
        return true;
    });

    /// <summary>Shows the progress of work that reads a whole stream.</summary>
    public static Task<T> ReadingAsync<T>(string title, Stream stream, Func<Task<T>> work)
    {
        var length = stream.CanSeek ? stream.Length : 0;
        return ShowAsync(title, work, () => length > 0 ? (double)stream.Position / length : 1);
    }

    public static Task EachAsync<T>(string title, IReadOnlyList<T> items, Func<T, Task> work)
    {
        var done = 0;
        async Task<int> WorkThroughAsync()
        {
            for (; done < items.Count; done++)
            {
                await work(items[done]);
            }

            return done;
        }

        return ShowAsync(title, WorkThroughAsync, () => (double)done / items.Count);
    }

    private static async Task DrawAsync(string title, Task work, Func<double> fraction)
    {
        var screen = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        if (!screen.Profile.Capabilities.Ansi)
        {
            await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return;
        }

        // The bar hides the cursor, and Ctrl+C would leave it hidden.
        void ShowCursor(object? sender, ConsoleCancelEventArgs press) => screen.Cursor.Show();
        Console.CancelKeyPress += ShowCursor;
        screen.Profile.Capabilities.Interactive = true;
        Screen = screen;
        await screen.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .StartAsync(async progress =>
            {
                var bar = progress.AddTask(title, maxValue: 1);
                while (!work.IsCompleted)
                {
                    var done = fraction();
                    bar.IsIndeterminate = done >= 1;
                    bar.Value = bar.IsIndeterminate ? 0 : done;
                    await Task.WhenAny(work, Task.Delay(RefreshInterval));
                }
            });
        Screen = null;
        Console.CancelKeyPress -= ShowCursor;
    }
}
