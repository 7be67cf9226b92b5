namespace Plotwire.Charts.Tests;

/// <summary>Test data, generated from random seeds.</summary>
internal static class Generated
{
    public static DateTime[] Weekdays(int count, DateTime? first = null) =>
    [
        .. Enumerable.Range(0, count * 2).Select(day => (first ?? new DateTime(2020, 1, 1)).AddDays(day))
            .Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
            .Take(count),
    ];

    public static ChartData Prices(int days, int seed = 1, string? name = null) =>
        new(Prices(Weekdays(days), seed), name);

    /// <summary>A random walk whose trend and volatility change over time, as in a real market.</summary>
    public static Table Prices(DateTime[] times, int seed, double start = 100, double move = 0.011)
    {
        var random = new Random(seed);
        var bars = new List<double[]>();
        var (close, trend, volatility) = (start, 0.0, 1.0);
        foreach (var _ in times)
        {
            trend = (trend * 0.96) + (Normal(random) * 0.035);
            volatility = 1 + ((volatility - 1) * 0.93) + (Normal(random) * 0.1);
            var size = move * Math.Max(0.4, volatility);
            var open = close * (1 + (Normal(random) * size * 0.25));
            close = open * (1 + ((Normal(random) + trend + 0.04) * size));
            var high = Math.Max(open, close) * (1 + Math.Abs(Normal(random) * size * 0.45));
            var low = Math.Min(open, close) * (1 - Math.Abs(Normal(random) * size * 0.45));
            var volume = 3e8 * (size + Math.Abs((close / open) - 1)) * Math.Exp(Normal(random) * 0.22);
            bars.Add([.. new[] { open, high, low, close }.Select(price => Math.Round(price, 2)), Math.Round(volume)]);
        }

        string[] names = ["open", "high", "low", "close", "volume"];
        return new Table([Times(times), .. names.Select((name, i) => Column(name, bars.Select(bar => bar[i])))]);
    }

    public static TimeColumn Times(DateTime[] times, string name = "date") => new(
        name,
        Array.ConvertAll(times, time => time.Ticks),
        times.All(time => time == time.Date) ? TimeKind.Date : TimeKind.Local);

    public static NumberColumn Column(string name, IEnumerable<double> values) => new(name, values.ToArray());

    public static double[] Values(this ChartData data, string column) =>
        ((NumberColumn)data.Table.Find(column)!).Values.ToArray();

    /// <summary>The rows at some indexes, in that order.</summary>
    public static ChartData Rows(this ChartData data, IEnumerable<int> indexes)
    {
        int[] rows = [.. indexes];
        T[] Of<T>(ReadOnlyMemory<T> values) => Array.ConvertAll(rows, row => values.Span[row]);

        return data with
        {
            Table = new Table(data.Table.Columns.Select(column => column switch
            {
                TimeColumn time => new TimeColumn(time.Name, Of(time.Ticks), time.Kind),
                TextColumn text => new TextColumn(text.Name, Of(text.Values)),
                _ => (Column)new NumberColumn(column.Name, Of(((NumberColumn)column).Values)),
            })),
        };
    }

    public static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
}
