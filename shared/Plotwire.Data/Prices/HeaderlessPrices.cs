namespace Plotwire.Data;

/// <summary>Detects price bars without a header: of four columns, one is always highest and one lowest.</summary>
internal static class HeaderlessPrices
{
    private const int RowsToTry = 200;

    /// <summary>The fraction of rows that must agree. In real data, an open is sometimes below its low.</summary>
    private const double MinAgreement = 0.9;

    /// <summary>The possible positions of open, high, low and close. The open is always before the close.</summary>
    private static readonly int[][] Arrangements =
        [[0, 1, 2, 3], [0, 2, 3, 1], [2, 1, 0, 3], [2, 0, 1, 3], [0, 2, 1, 3], [0, 3, 2, 1], [1, 0, 2, 3]];

    /// <summary>Names the price columns after <paramref name="time"/>. Returns false if there are none.</summary>
    public static bool TryName(List<RawColumn> columns, int time)
    {
        var numbers = columns.Skip(time + 1)
            .Where(column => column.Name.Length == 0 && column.Statistics.Numbers * 2 > column.Statistics.Total)
            .Take(8)
            .Select(column => (Column: column, Values: Sample(column)))
            .ToList();
        for (var start = 0; start + 4 <= numbers.Count && start < 3; start++)
        {
            var four = numbers[start..(start + 4)];
            var found = Array.Find(Arrangements, order => AreBars([.. order.Select(index => four[index].Values)]));
            if (found is null)
            {
                continue;
            }

            foreach (var (index, name) in found.Zip(["open", "high", "low", "close"]))
            {
                four[index].Column.Rename(name);
            }

            var closes = four[found[3]].Values;
            numbers.Skip(start + 4).FirstOrDefault(column => !Follows(column.Values, closes)).Column?.Rename("volume");
            return true;
        }

        return false;
    }

    private static double[] Sample(RawColumn column) =>
        [.. Enumerable.Range(0, Math.Min(column.Length, RowsToTry)).Select(column.RoughNumberAt)];

    private static bool AreBars(double[][] prices)
    {
        var bars = Enumerable.Range(0, prices[0].Length)
            .Select(row => (Open: prices[0][row], High: prices[1][row], Low: prices[2][row], Close: prices[3][row]))
            .Where(bar => !double.IsNaN(bar.Open + bar.High + bar.Low + bar.Close))
            .ToList();
        var valid = bars.Count(bar =>
            bar.High >= Math.Max(bar.Open, bar.Close) && bar.Low <= Math.Min(bar.Open, bar.Close)
                && bar.High <= bar.Low * 2);
        return valid > 0 && valid >= bars.Count * MinAgreement;
    }

    /// <summary>Whether a column tracks the close, like an average or adjusted price but not a volume.</summary>
    private static bool Follows(double[] values, double[] closes)
    {
        var ratios = values.Zip(closes, (value, close) => value / close).Where(double.IsFinite).ToList();
        return ratios.Count > 0 && ratios.Min() > 0 && ratios.Max() < 1.2 && ratios.Max() < ratios.Min() * 1.2;
    }
}
