namespace Plotwire.Charts;

/// <summary>The exponential moving average of closes.</summary>
internal sealed record Ema(int Period) : Indicator
{
    public override string Label => $"EMA {Period}";

    public override int WarmUp => Period * (EmaWarmUpPeriods + 1);

    public override IndicatorResult Compute(PriceBars bars) =>
        new(new IndicatorSeries(Label, MovingAverages.Exponential(bars.Close.Span, Period)));
}
