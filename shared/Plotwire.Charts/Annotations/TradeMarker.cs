namespace Plotwire.Charts;

/// <summary>
/// A triangle that points up for a buy or down for a sell. Without a price, it is drawn just outside its bar.
/// </summary>
internal sealed class TradeMarker(string field, OptionReader fields, bool? isBuy)
    : Annotation(field, AnnotationStyle.Read(fields))
{
    private readonly AnnotationCoordinate x = AnnotationReader.RequireX(fields);
    private readonly AnnotationCoordinate? y = AnnotationReader.FindY(fields);
    private readonly bool isBuy = isBuy ?? ReadSide(fields.Require("side", "action", "direction"));

    public override bool TryAdd(AxisFigure figure, Theme theme)
    {
        var position = figure.X.Locate(x);
        var nearby = ValuesAround(position, figure);
        var value = y is not null ? figure.Main.Y.Locate(y) : isBuy ? nearby.Min : nearby.Max;
        if (!double.IsFinite(value) || !figure.X.TryShow(position))
        {
            return false;
        }

        var color = Style.Color ?? (isBuy ? theme.Up : theme.Down);
        figure.Main.Add(new Triangle(position, value, isBuy ? 1 : -1, y is null ? 5 : 0, color, CreateText(color)));
        return true;
    }

    protected override bool NeedsY(AxisFigure figure) => y is null && figure.X.Contains(x);

    /// <summary>The range of the values near a marker, so that it and its label hide no nearby bar.</summary>
    private static Extent ValuesAround(double position, AxisFigure figure)
    {
        const int StepsEachWay = 4;
        var step = figure.X.Extent.HalfSpan / 130;
        return Enumerable.Range(-StepsEachWay, (2 * StepsEachWay) + 1)
            .Select(i => figure.ValuesAt?.Invoke(position + (i * step)) ?? Extent.Empty)
            .Aggregate((all, values) => all.With(values));
    }

    private static bool ReadSide(JobOption side) =>
        side.Is("buy", "long", "up") || (side.Is("sell", "short", "down") ? false : throw side.Invalid("buy or sell"));

    /// <summary><c>downwards</c> is 1 if the base is below the tip, and -1 if it is above.</summary>
    private sealed class Triangle(
        double position, double value, int downwards, float gap, SKColor color, AnnotationText? note)
        : Mark
    {
        private const float Height = 11;

        public override void Measure(Axis x, Axis y)
        {
            y.Include(value);
            x.ReserveEnds(Height);
            y.ReserveEnds(gap + Height + (note is null ? 3 : 24));
        }

        public override void Draw(PlotArea plot)
        {
            var (tip, size) = (Tip(plot), plot.Page.Units(Height));
            SKPoint[] corners =
            [
                tip,
                tip + new SKPoint(size * 0.6f, size * downwards),
                tip + new SKPoint(-size * 0.6f, size * downwards),
            ];
            plot.Canvas.Stroke([.. corners, tip], new Pen(plot.Theme.SolidBackground, 2));
            plot.Canvas.FillPolygon(corners, color);
        }

        public override void WriteLabels(PlotArea plot)
        {
            if (note is not null && plot.Y.Contains(value))
            {
                var label = note.Label(plot) with { Anchor = Tip(plot) };
                var row = label.Bounds.Height * downwards;
                label = label.Moved(0, (plot.Page.Units(Height + 1) * downwards) + (row / 2));
                note.Write(plot, label.Within(plot.Area), label.Moved(0, row + downwards).Within(plot.Area));
            }
        }

        private SKPoint Tip(PlotArea plot) =>
            plot.Point(position, value) + new SKPoint(0, plot.Page.Units(gap) * downwards);
    }
}
