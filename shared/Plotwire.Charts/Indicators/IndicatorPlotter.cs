namespace Plotwire.Charts;

/// <summary>Computes indicators and adds them to a figure: over its prices, or in panels below.</summary>
internal sealed class IndicatorPlotter(
    AxisFigure figure, PriceView view, BarPositions timeline, NumberFormat prices, ChartRequest request)
{
    private const float PanelWeight = 0.32f;
    private const float LineWidth = 1.5f;

    private readonly Theme theme = request.Theme;

    // A line chart uses the first colour for its own line, so overlays start at the second.
    private int overlays = figure.Main.Marks.Any(layer => layer.Mark is LineMark) ? 1 : 0;

    /// <summary>Computes an indicator for every bar. Gaps are skipped, and stay gaps in the result.</summary>
    public static IndicatorResult Compute(Indicator indicator, PriceBars bars)
    {
        if (indicator is ColumnIndicator || Extent.Of(bars.Close.Span).Count == bars.Count)
        {
            return indicator.Compute(bars);
        }

        int[] present = [.. Enumerable.Range(0, bars.Count).Where(bar => double.IsFinite(bars.Close.Span[bar]))];
        var result = indicator.Compute(bars.Pick(present));
        return result with
        {
            Series = Array.ConvertAll(result.Series, trace => trace with { Values = Spread(trace.Values) }),
        };

        double[] Spread(double[] values)
        {
            var spread = NumberWriter.NaNs(bars.Count);
            for (var i = 0; i < values.Length; i++)
            {
                spread[present[i]] = values[i];
            }

            return spread;
        }
    }

    public void Add(IReadOnlyList<Indicator> indicators)
    {
        foreach (var indicator in indicators)
        {
            var result = Compute(indicator, view.Source);
            var series = Array.ConvertAll(result.Series, trace => view.Sample(trace.Values));
            if (!Extent.Of(series[0].Span).IsEmpty)
            {
                Add(indicator, result, series);
            }
            else if (request.Spec.Indicators is not null)
            {
                request.Warnings.Add(
                    $"{indicator.Label} is not drawn: it cannot be computed from "
                    + $"{NumberWriter.Count(view.Source.Count, "bar")}.");
            }
        }
    }

    private void Add(Indicator indicator, IndicatorResult result, ReadOnlyMemory<double>[] series)
    {
        var panel = indicator.HasPanel ? AddPanel(result) : figure.Main;
        var legend = indicator.HasPanel ? panel.Legend : figure.Legend;
        var style = indicator.HasPanel ? 0 : overlays++;
        var color = indicator.Color
            ?? (indicator.HasPanel
                ? (result.Series.Length > 1 ? theme.Color(0) : theme.Oscillator)
                : theme.Overlay(style));

        for (var i = 0; i < series.Length; i++)
        {
            var (trace, values) = (result.Series[i], series[i]);
            if (trace.Kind == IndicatorSeriesKind.Histogram)
            {
                var (up, down) = (theme.Pale(theme.Up), theme.Pale(theme.Down));
                panel.AddBehind(
                    new BarMark(timeline.Positions, values, timeline.Slot, bar => values.Span[bar] < 0 ? down : up));
            }
            else if (trace.Kind == IndicatorSeriesKind.Edge)
            {
                panel.Add(new LineMark(timeline.Positions, values, new Pen(color.Fade(0.6))) { IsDerived = true });
                if (result.Series[i - 1].Kind == IndicatorSeriesKind.Edge)
                {
                    panel.AddBehind(new BandMark(timeline.Positions, series[i - 1], values, color.Fade(0.07)));
                }
            }
            else
            {
                var pen = new Pen(i == 0 ? color : theme.Color(i), LineWidth, theme.Dash(style + i));
                panel.Add(new LineMark(timeline.Positions, values, pen) { IsDerived = true });
                var name = i == 0 && indicator is not ColumnIndicator ? trace.Name + PeriodNote : trace.Name;
                var last = Write(NumberWriter.Last(values.Span), indicator);
                legend.Add(new LegendEntry(name, pen.Color, LegendSwatch.Line, last) { Dash = pen.Dash });
            }
        }
    }

    /// <summary>For merged bars, a legend suffix such as " (daily)" that gives the unit of the period.</summary>
    private string PeriodNote => view.Samples is null ? "" : $" ({view.Source.Times?.Step?.Name ?? "rows"})";

    private string Write(double value, Indicator indicator) =>
        indicator.HasPanel ? NumberWriter.Brief(value) : prices.Write(value);

    private Panel AddPanel(IndicatorResult result)
    {
        if (result.Levels is not var (low, high))
        {
            return figure.AddPanel(new NumberAxis(), PanelWeight);
        }

        var panel = figure.AddPanel(new NumberAxis { FixedTicks = [low, high], HasGrid = false }, PanelWeight);
        panel.Add(new ShadeMark(ShadeMark.FullRange, (low, high), theme.Oscillator.Fade(0.07)));
        panel.Add(new RuleMark(low, onY: true, theme.AxisLine, LineDash.Dashed));
        panel.Add(new RuleMark(high, onY: true, theme.AxisLine, LineDash.Dashed));
        return panel;
    }
}
