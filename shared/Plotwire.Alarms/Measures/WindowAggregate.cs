using System.Globalization;

namespace Plotwire.Alarms.Measures;

/// <summary>Reduces the samples of a window to one number.</summary>
/// <param name="Name">The name that jobs and notices use.</param>
/// <param name="Reduce">Computes the number. It is never called with an empty window.</param>
internal sealed record WindowAggregate(string Name, Func<ReadOnlySpan<MetricSample>, double> Reduce)
{
    public const string Rule = "one of sum, count, mean, min, max, last, median, or a percentile such as p95";

    /// <summary>The aggregates that a form offers. Any other percentile works too.</summary>
    public static IReadOnlyList<string> CommonNames { get; } =
        ["mean", "sum", "count", "min", "max", "last", "median", "p90", "p95", "p99"];

    public static WindowAggregate Sum { get; } =
        new("sum", window => Total(window, sample => sample.Sum)) { EmptyValue = 0 };

    public static WindowAggregate Count { get; } =
        new("count", window => Total(window, sample => sample.Count)) { EmptyValue = 0 };

    public static WindowAggregate Mean { get; } = new("mean", window => Sum.Reduce(window) / Count.Reduce(window));

    public static WindowAggregate FailureShare { get; } =
        new("share of failures", window => Total(window, sample => sample.Failures) / Count.Reduce(window));

    /// <summary>The value of an empty window. It is null for most aggregates.</summary>
    public double? EmptyValue { get; private init; }

    /// <summary>True if the aggregate cannot be computed from roll-ups.</summary>
    public bool NeedsPoints { get; private init; }

    public static WindowAggregate? Find(string name) => name.ToLowerInvariant() switch
    {
        "sum" => Sum,
        "count" => Count,
        "mean" or "avg" or "average" => Mean,
        "min" or "minimum" => new("min", window => Fold(window, sample => sample.Min, Math.Min)),
        "max" or "maximum" => new("max", window => Fold(window, sample => sample.Max, Math.Max)),
        "last" => new("last", window => window[^1].Sum) { NeedsPoints = true },
        "median" => Percentile(50) with { Name = "median" },
        ['p', .. var digits]
            when double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var percent)
            && percent is >= 0 and <= 100 => Percentile(percent),
        _ => null,
    };

    public static WindowAggregate Percentile(double percent) => new(
        FormattableString.Invariant($"p{percent}"),
        window => Quantile(Array.ConvertAll(window.ToArray(), sample => sample.Sum), percent / 100))
    {
        NeedsPoints = true,
    };

    /// <summary>Interpolates between the two nearest values. It sorts <paramref name="values"/>.</summary>
    public static double Quantile(double[] values, double share)
    {
        Array.Sort(values);
        var place = share * (values.Length - 1);
        var (lower, upper) = (values[(int)place], values[(int)Math.Ceiling(place)]);
        return lower + ((upper - lower) * (place % 1));
    }

    public double? Of(ReadOnlySpan<MetricSample> window) => window.IsEmpty ? EmptyValue : Reduce(window);

    private static double Total(ReadOnlySpan<MetricSample> window, Func<MetricSample, double> part) =>
        Fold(window, part, (total, next) => total + next);

    private static double Fold(
        ReadOnlySpan<MetricSample> window, Func<MetricSample, double> part, Func<double, double, double> join)
    {
        var result = part(window[0]);
        foreach (var sample in window[1..])
        {
            result = join(result, part(sample));
        }

        return result;
    }
}
