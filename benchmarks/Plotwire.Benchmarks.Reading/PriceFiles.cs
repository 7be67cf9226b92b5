using System.IO.Compression;

namespace Plotwire.Benchmarks.Reading;

/// <summary>Writes invented minute bars, the same ones on every run.</summary>
internal sealed class PriceFiles(DirectoryInfo folder)
{
    private const string Header = "Date,Open,High,Low,Close,Volume";

    public string Iso(int rows) => Write($"iso-{rows}.csv", rows, Header, Plain);

    /// <summary>The order that takes the most memory, since every column has to be reversed.</summary>
    public string NewestFirst(int rows) => Write($"newest-first-{rows}.csv", rows, Header, Plain, minutesApart: -1);

    /// <summary>
    /// No cell in this file takes a fast path: all are quoted, dates are day first, and numbers have separators.
    /// </summary>
    public string Decorated(int rows) => Write($"decorated-{rows}.csv", rows, Header, bar =>
        $"\"{bar.Time:dd/MM/yyyy HH:mm}\",\"${bar.Open:N2}\",\"${bar.High:N2}\",\"${bar.Low:N2}\",\"${bar.Close:N2}\","
        + $"\"{bar.Volume:N0}\"");

    public string JsonLines(int rows) => Write($"bars-{rows}.jsonl", rows, "", bar =>
        $$"""{"time":"{{bar.Time:s}}","open":{{bar.Open:F2}},"high":{{bar.High:F2}},"low":{{bar.Low:F2}},"""
        + $$""" "close":{{bar.Close:F2}},"volume":{{bar.Volume}}}""");

    /// <summary>A few megabytes of gzip that inflate to two gigabytes of rows.</summary>
    public string GzipBomb()
    {
        const int Megabytes = 2_048;
        using var member = new MemoryStream();
        using (var text = new StreamWriter(new GZipStream(member, CompressionLevel.SmallestSize, leaveOpen: true)))
        {
            text.Write(string.Concat(Enumerable.Repeat("1,2,3,4\n", 1024 * 1024 / 8)));
        }

        var path = Path.Combine(folder.FullName, "bomb.csv.gz");
        using var file = File.Create(path);
        for (var megabyte = 0; megabyte < Megabytes; megabyte++)
        {
            member.WriteTo(file);
        }

        return path;
    }

    private static string Plain(Bar bar) =>
        $"{bar.Time:yyyy-MM-dd HH:mm:ss},{bar.Open:F2},{bar.High:F2},{bar.Low:F2},{bar.Close:F2},{bar.Volume}";

    private string Write(string name, int rows, string header, Func<Bar, string> spell, int minutesApart = 1)
    {
        var path = Path.Combine(folder.FullName, name);
        using var file = File.CreateText(path);
        file.WriteLine(header);
        var random = new Random(1);
        var close = 3_000.0;
        for (var row = 0; row < rows; row++)
        {
            var open = close;
            close = Math.Clamp(open + (random.NextDouble() * 4) - 2, 1_000, 9_000);
            var (high, low) =
                (Math.Max(open, close) + random.NextDouble(), Math.Min(open, close) - random.NextDouble());
            var time = new DateTime(2005, 1, 1).AddMinutes(row * minutesApart);
            file.WriteLine(spell(new Bar(time, open, high, low, close, random.Next(1_000, 9_000_000))));
        }

        return path;
    }

    private readonly record struct Bar(DateTime Time, double Open, double High, double Low, double Close, int Volume);
}
