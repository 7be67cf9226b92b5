using System.Globalization;
using System.Text;

namespace Plotwire.Cli.Demo;

/// <summary>Generated daily prices: a random walk from a fixed seed, with varying volatility.</summary>
internal static class SamplePrices
{
    public const int Seed = 31;

    private static readonly DateOnly FirstDay = new(2024, 10, 1);
    private static readonly DateOnly LastDay = new(2025, 12, 31);

    public static byte[] Csv(int seed = Seed)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

        var csv = new StringBuilder("Date,Open,High,Low,Close,Volume\n");
        var (close, logVolatility) = (100.0, 0.0);
        for (var day = FirstDay; day <= LastDay; day = day.AddDays(day.DayOfWeek == DayOfWeek.Friday ? 3 : 1))
        {
            logVolatility = (0.92 * logVolatility) + (0.14 * Normal());
            var volatility = 0.011 * Math.Exp(logVolatility);
            var open = close * (1 + (0.3 * volatility * Normal()));
            close = open * (1.0009 + (volatility * Normal()));
            var high = Math.Max(open, close) * (1 + (0.5 * volatility * Math.Abs(Normal())));
            var low = Math.Min(open, close) * (1 - (0.5 * volatility * Math.Abs(Normal())));
            var volume = 4e6 * Math.Exp(logVolatility + (0.2 * Normal())) * (1 + (25 * Math.Abs((close / open) - 1)));
            csv.Append(CultureInfo.InvariantCulture, $"{day:O},{open:F2},{high:F2},{low:F2},{close:F2},{volume:F0}\n");
        }

        return Encoding.UTF8.GetBytes(csv.ToString());
    }
}
