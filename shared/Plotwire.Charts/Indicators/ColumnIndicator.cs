namespace Plotwire.Charts;

/// <summary>A column of the job's data, drawn like an indicator: over the prices, or in a panel below.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Values">Its value at each bar.</param>
/// <param name="IsBelow">Whether it gets a panel.</param>
internal sealed record ColumnIndicator(string Name, double[] Values, bool IsBelow) : Indicator
{
    public override string Label => PlainText.Label(Name);

    public override int WarmUp => 0;

    public override bool HasPanel => IsBelow;

    public override IndicatorResult Compute(PriceBars bars) => new(new IndicatorSeries(Label, Values));
}
