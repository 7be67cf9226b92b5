namespace Plotwire.Charts;

/// <summary>Sets a price chart's headline, subtitle, last-price tag and alt text.</summary>
/// <param name="figure">The chart.</param>
/// <param name="rows">The bars within the job's dates, before any merging.</param>
/// <param name="format">How its prices are written.</param>
internal sealed class PriceSummary(AxisFigure figure, PriceBars rows, NumberFormat format)
{
    private readonly double first = NumberWriter.First(rows.Close.Span);
    private readonly double last = NumberWriter.Last(rows.Close.Span);

    public void MarkLastPrice(SKColor color)
    {
        figure.Main.AddBehind(new RuleMark(last, onY: true, color, LineDash.Dotted));
        figure.Main.Tags.Add(new AxisTag(last, Write(last), color.WithAlpha(255)));
    }

    public void Describe(PriceView view, Theme theme)
    {
        var percent = first > 0 && rows.Count > 1 ? ((last / first) - 1) * 100 : double.NaN;
        var change = double.IsFinite(percent) ? NumberWriter.Change(percent, decimals: 2) : "";
        figure.Headline =
            new PriceHeadline(
                Write(last), change, theme.Direction(percent), change == "" ? "" : $"from {Write(first)}");

        // Daily or longer bars need no time of day in their date range.
        var days = rows.Times is null ? null : rows.Times with { Step = view.Drawn.Times!.Step };
        figure.Subtitle = PlainText.Join(PlainText.Capitalize(view.BarName ?? ""), days?.Describe());
        figure.SubtitleIsOptional = view.Samples is null && !view.IsBoxBased;

        var when = days is null ? "" : $", {days.Describe(" to ")}";
        var move = $"from {Write(first)} to {Write(last)}" + (change.Length > 0 ? $" ({change})" : "");
        var (low, high) = (Extent.Of(rows.Low.Span).Min, Extent.Of(rows.High.Span).Max);
        figure.Summary = $"prices{when}, closing {move}, with a low of {Write(low)} and a high of {Write(high)}";
    }

    private string Write(double price) => ((NumberAxis)figure.Main.Y).Write(price, format);
}
