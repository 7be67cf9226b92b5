namespace Plotwire.Charts;

/// <summary>The simple moving average of closes.</summary>
internal sealed record Sma(int Period) : Indicator
{
    public override string Label => $"SMA {Period}";

    public override int WarmUp => Period;

    public override IndicatorResult Compute(PriceBars bars) =>
        new(new IndicatorSeries(Label, MovingAverages.Simple(bars.Close.Span, Period)));
}
