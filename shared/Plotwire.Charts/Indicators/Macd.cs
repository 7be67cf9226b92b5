namespace Plotwire.Charts;

/// <summary>
/// The fast EMA minus the slow EMA, the EMA of that line (the signal), and the difference between the two.
/// </summary>
internal sealed record Macd(int Fast, int Slow, int Signal) : Indicator
{
    public override string Label => $"MACD {Fast}, {Slow}, {Signal}";

    public override int WarmUp => (Math.Max(Fast, Slow) + Signal) * (EmaWarmUpPeriods + 1);

    public override bool HasPanel => true;

    public override IndicatorResult Compute(PriceBars bars)
    {
        var macd = Subtract(
            MovingAverages.Exponential(bars.Close.Span, Fast), MovingAverages.Exponential(bars.Close.Span, Slow));
        var signal = MovingAverages.Exponential(macd, Signal);
        return new IndicatorResult(
            new(Label, macd),
            new("Signal", signal),
            new("Histogram", Subtract(macd, signal), IndicatorSeriesKind.Histogram));
    }

    private static double[] Subtract(double[] from, double[] values) => [.. from.Zip(values, (a, b) => a - b)];
}
