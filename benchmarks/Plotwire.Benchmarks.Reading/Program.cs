using Plotwire.Benchmarks.Reading;

const int Million = 1_000_000;
const int Repeats = 6;

if (args is [ReadBenchmark.ChildFlag, var task, var path, var repeats])
{
    await ReadBenchmark.MeasureAsync(task, path, int.Parse(repeats));
    return;
}

var folder = Directory.CreateTempSubdirectory("plotwire-reading-");
try
{
    var files = new PriceFiles(folder);
    var million = files.Iso(Million);
    Console.WriteLine("| Case | File | First | Later | Peak memory | Outcome |\n|---|--:|--:|--:|--:|---|");
    var theirs = Print("pandas, 1M rows", million, ReadBenchmark.Pandas(million, Repeats));
    var ours = Print("Plotwire, 1M rows", million, ReadBenchmark.Plotwire("read", million, Repeats));
    if (ours.Outcome != theirs.Outcome)
    {
        throw new InvalidOperationException("pandas and Plotwire read different values.");
    }

    if (args is not ["--quick"])
    {
        var (tenMillion, newestFirst) = (files.Iso(10 * Million), files.NewestFirst(10 * Million));
        var (decorated, lines, bomb) = (files.Decorated(Million), files.JsonLines(Million), files.GzipBomb());
        Print("10M rows", tenMillion, ReadBenchmark.Plotwire("read", tenMillion, 3));
        Print("10M rows, newest first, then stored", newestFirst, ReadBenchmark.Plotwire("store", newestFirst, 1));
        Print("The same, heap capped at 768 MB", newestFirst, ReadBenchmark.Plotwire("store", newestFirst, 1, 768));
        Print("1M rows, quoted, day first, `$1,234.50`", decorated, ReadBenchmark.Plotwire("read", decorated, 3));
        Print("1M rows of JSON Lines", lines, ReadBenchmark.Plotwire("read", lines, 3));
        Print("gzip of 2 GB, heap capped at 768 MB", bomb, ReadBenchmark.Plotwire("read", bomb, 1, 768));
    }

    Console.WriteLine($"\nPlotwire is {theirs.Later / ours.Later:F1} times as fast as pandas, "
        + $"and {theirs.Seconds[0] / ours.Seconds[0]:F1} times on a process's first read.");
    Console.WriteLine($"Inline JSON of six columns: {InlineDataBenchmark.Measure(250, 5_000) * 1e3:F2} ms "
        + "for 250 rows, "
        + $"{InlineDataBenchmark.Measure(Million, 3):F2} s for a million.");
}
finally
{
    folder.Delete(recursive: true);
}

static Measurement Print(string name, string file, Measurement result)
{
    var later = result.Seconds.Length > 1 ? $"{result.Later:F2} s" : "";
    Console.WriteLine($"| {name} | {new FileInfo(file).Length / 1e6:F0} MB | {result.Seconds[0]:F2} s | {later} "
        + $"| {result.PeakBytes / 1e6:F0} MB | {result.Outcome} |");
    return result;
}
