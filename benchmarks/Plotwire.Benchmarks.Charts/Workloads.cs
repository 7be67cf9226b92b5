using System.Globalization;

namespace Plotwire.Benchmarks;

/// <summary>One day's prices.</summary>
internal readonly record struct Bar(DateTime Date, double Open, double High, double Low, double Close, double Volume);

/// <summary>The data that every renderer is given. All of it is generated from fixed seeds.</summary>
internal static class Workloads
{
    public const int Width = 1200;
    public const int Height = 675;
    public const int ReferenceBars = 250;
    public const int ManyBars = 2500;
    public const int ManyPoints = 1_000_000;

    /// <summary>A random walk on weekdays, about as volatile as a stock index.</summary>
    public static Bar[] Prices(int count)
    {
        var random = new Random(1);
        var (date, close) = (new DateTime(2015, 1, 1), 100.0);
        var bars = new Bar[count];
        for (var i = 0; i < count; i++)
        {
            date = date.AddDays(date.DayOfWeek == DayOfWeek.Friday ? 3 : 1);
            var open = Math.Round(close * (1 + (Normal(random) * 0.003)), 2);
            close = Math.Round(open * (1.0004 + (Normal(random) * 0.009)), 2);
            var high = Math.Round(Math.Max(open, close) * (1 + Math.Abs(Normal(random) * 0.004)), 2);
            var low = Math.Round(Math.Min(open, close) * (1 - Math.Abs(Normal(random) * 0.004)), 2);
            bars[i] = new Bar(date, open, high, low, close, Math.Round(7e7 * Math.Exp(Normal(random) * 0.35)));
        }

        return bars;
    }

    public static double[] Walk(int count)
    {
        var random = new Random(2);
        var level = 0.0;
        return [.. Enumerable.Range(0, count).Select(_ => level += Normal(random))];
    }

    public static (double[] X, double[] Y) Cloud(int count)
    {
        var random = new Random(3);
        double[] xs = [.. Enumerable.Range(0, count).Select(_ => Normal(random))];
        return (xs, Array.ConvertAll(xs, x => (0.6 * x) + Normal(random)));
    }

    /// <summary>Writes the bars as a plain CSV file for the other renderers to read.</summary>
    public static void Write(string path, IEnumerable<Bar> bars) => File.WriteAllLines(
        path,
        bars.Select(bar => $"{bar.Date:yyyy-MM-dd},{bar.Open},{bar.High},{bar.Low},{bar.Close},{bar.Volume}")
            .Prepend("Date,Open,High,Low,Close,Volume"));

    public static Bar[] Read(string path) =>
    [
        .. from line in File.ReadLines(path).Skip(1)
           let cells = line.Split(',')
           let numbers = Array.ConvertAll(cells[1..], double.Parse)
           let date = DateTime.Parse(cells[0], CultureInfo.InvariantCulture)
           select new Bar(date, numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]),
    ];

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
}
