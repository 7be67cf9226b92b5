using Plotwire.Benchmarks;
using Plotwire.Data;

// Usage: [PRICES.csv] [--no-peers]
var file = args.FirstOrDefault(argument => !argument.StartsWith('-'));
var bars = file is null ? Workloads.Prices(Workloads.ManyBars) : await ReadBars(file);
if (bars.Length < Workloads.ReferenceBars)
{
    Console.Error.WriteLine(
        $"The file needs {Workloads.ReferenceBars} daily bars: date, open, high, low, close, volume.");
    return 1;
}

Console.WriteLine($"{file ?? "Generated prices"}: {bars.Length:N0} bars. {Environment.ProcessorCount} cores.\n");
var reference = PlotwireCharts.Candles(bars[^Workloads.ReferenceBars..]);
Report.Memory(reference);
Report.Threads(reference);

List<Timing> own = [Timing.Of("reference", reference), Timing.Of("many bars", PlotwireCharts.Candles(bars))];
own.AddRange(Report.Growth());

var handOver = Path.GetTempFileName();
Workloads.Write(handOver, bars);
var peers = args.Contains("--no-peers") ? [] : OtherRenderer.All(handOver);
Report.Compare(own, [.. peers.Select(peer => (peer.Name, peer.Measure()))]);
File.Delete(handOver);
return 0;

static async Task<Bar[]> ReadBars(string path)
{
    await using var stream = File.OpenRead(path);
    var table = (await TableReader.ReadAsync(stream, Path.GetFileName(path))).Table;
    if (table is null
        || PriceColumns.Find(table) is not ({ } time, { } open, { } high, { } low, var close, { } volume, _))
    {
        return [];
    }

    Bar At(int row) => new(
        new DateTime(time.Ticks.Span[row]),
        open.Values.Span[row],
        high.Values.Span[row],
        low.Values.Span[row],
        close.Values.Span[row],
        volume.Values.Span[row]);

    return [.. Enumerable.Range(0, table.RowCount).Select(At).OrderBy(bar => bar.Date).TakeLast(Workloads.ManyBars)];
}
