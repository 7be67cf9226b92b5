using System.Net;
using Plotwire.Benchmarks;
using Plotwire.Cli.Server;

var settings = new Dictionary<string, string>
{
    ["PLOTWIRE_ADMIN_KEY"] = LiveBenchmark.Key,
    ["PLOTWIRE_LOG_LEVEL"] = "warning",
    ["PLOTWIRE_RATE_LIMIT"] = "off",
};
int[] sizes = args.Length > 0 ? Array.ConvertAll(args, int.Parse) : [10_000, 100_000];
var state = Directory.CreateTempSubdirectory("plotwire-");
try
{
    await using var server = await LocalServer.StartAsync(
        state.FullName, new IPEndPoint(IPAddress.Loopback, 0), settings.GetValueOrDefault);
    Console.WriteLine($"{Environment.ProcessorCount} cores");

    // The first run is only a warm-up for the JIT compiler.
    await new LiveBenchmark(server, "Warm", rows: 10_000, TextWriter.Null).RunAsync();
    foreach (var rows in sizes)
    {
        Console.WriteLine($"\n{rows:N0} rows");
        await new LiveBenchmark(server, $"Order{rows}", rows, Console.Out).RunAsync();
    }
}
finally
{
    state.Delete(recursive: true);
}
