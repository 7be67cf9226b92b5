using System.Diagnostics;
using System.Text.Json;

namespace Plotwire.Benchmarks;

/// <summary>How long one renderer took for one case. Each peer prints these as lines of JSON.</summary>
internal sealed record Timing(string Case, double Milliseconds, int Bytes, string Method = "")
{
    public static JsonSerializerOptions Json { get; } =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>The median time to draw on this thread, after a warm-up.</summary>
    public static Timing Of(string name, Func<int> draw, double warmUpSeconds = 1, double seconds = 1.5)
    {
        const int LeastRuns = 3;
        var bytes = 0;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < warmUpSeconds;)
        {
            bytes = draw();
        }

        var times = new List<double>();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds || times.Count < LeastRuns;)
        {
            var start = Stopwatch.GetTimestamp();
            draw();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        times.Sort();
        return new Timing(name, times[times.Count / 2], bytes);
    }

    /// <summary>The total charts per second that the given number of threads draw.</summary>
    public static double ChartsPerSecond(Func<int> draw, int threads, double seconds)
    {
        var clock = Stopwatch.StartNew();
        var workers = Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(
            () =>
            {
                var count = 0;
                for (; clock.Elapsed.TotalSeconds < seconds; count++)
                {
                    draw();
                }

                return count / clock.Elapsed.TotalSeconds;
            },
            TaskCreationOptions.LongRunning));

        return workers.ToList().Sum(worker => worker.Result);
    }
}
