namespace Plotwire.Charts;

/// <summary>Text joined to a point by a short line. Without a y, the highest value at that x is used.</summary>
internal sealed class TextNote : Annotation
{
    private readonly AnnotationCoordinate x;
    private readonly AnnotationCoordinate? y;

    public TextNote(string field, OptionReader fields)
        : base(field, AnnotationStyle.Read(fields))
    {
        x = AnnotationReader.RequireX(fields);
        y = AnnotationReader.FindY(fields);
        if (string.IsNullOrWhiteSpace(Style.Text))
        {
            throw ChartException.InvalidJob(field + ".text", $"'{field}.text' is missing.");
        }
    }

    public override bool TryAdd(AxisFigure figure, Theme theme)
    {
        var position = figure.X.Locate(x);
        var value = y is not null
            ? figure.Main.Y.Locate(y)
            : figure.ValuesAt?.Invoke(position).Max ?? figure.Main.Y.Extent.Max;
        if (!double.IsFinite(value) || !figure.X.TryShow(position))
        {
            return false;
        }

        figure.Main.Add(new Callout(position, value, CreateText(Style.Color ?? theme.Text)!));
        return true;
    }

    protected override bool NeedsY(AxisFigure figure) => y is null && figure.X.Contains(x);

    private sealed class Callout(double position, double value, AnnotationText note) : Mark
    {
        public override void Measure(Axis x, Axis y)
        {
            y.Include(value);
            y.ReserveEnds(value >= y.Extent.Max - (y.Extent.HalfSpan * 0.1) ? 42 : 0);
        }

        public override void Draw(PlotArea plot) =>
            plot.Canvas.FillDots([plot.Point(position, value)], plot.Page.Zoom * 2.5f, note.Color);

        public override void WriteLabels(PlotArea plot)
        {
            var point = plot.Point(position, value);
            var label = note.Label(plot) with { Anchor = point };
            LabelRequest At(float rows) => label.Moved(0, rows * label.Bounds.Height).Within(plot.Area);

            if (plot.Y.Contains(value)
                && note.Write(plot, At(-1.5f), At(-2.7f), At(1.5f), At(2.7f), At(-3.9f)) is { Bounds: var room })
            {
                var (top, bottom) = room.MidY < point.Y ? (room.Bottom, point.Y) : (point.Y, room.Top);
                plot.Canvas.VerticalRule(point.X, top, bottom, plot.Page.Hairline(note.Color));
            }
        }
    }
}
