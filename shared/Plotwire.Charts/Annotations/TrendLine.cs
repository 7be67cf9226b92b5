namespace Plotwire.Charts;

/// <summary>A straight line between two points.</summary>
internal sealed class TrendLine(string field, OptionReader fields) : Annotation(field, AnnotationStyle.Read(fields))
{
    private readonly (AnnotationCoordinate X, AnnotationCoordinate Y) from =
        ReadPoint(fields, fields.Find("from", "start"), "x1", "y1");
    private readonly (AnnotationCoordinate X, AnnotationCoordinate Y) to =
        ReadPoint(fields, fields.Find("to", "end"), "x2", "y2");

    public override bool TryAdd(AxisFigure figure, Theme theme)
    {
        var (x, y) = (figure.X, figure.Main.Y);
        var start = (X: x.Locate(from.X), Y: y.Locate(from.Y));
        var end = (X: x.Locate(to.X), Y: y.Locate(to.Y));
        (start, end) = start.X <= end.X ? (start, end) : (end, start);
        if (!x.TryShow(start.X, end.X))
        {
            return false;
        }

        // Only the part within the data's dates is drawn, so only that part may stretch the y axis.
        var isLog = y is NumberAxis { IsLog: true } && start.Y > 0 && end.Y > 0;
        (double, double) Inside((double X, double Y) point)
        {
            var inside = Math.Clamp(point.X, x.Extent.Min, x.Extent.Max);
            var share = (inside - start.X) / (end.X - start.X);
            return inside == point.X ? point
                : isLog ? (inside, Math.Exp(double.Lerp(Math.Log(start.Y), Math.Log(end.Y), share)))
                : (inside, double.Lerp(start.Y, end.Y, share));
        }

        var pen = new Pen(Style.Color ?? theme.Text, Style.Width ?? 1.5f, Style.Dash ?? LineDash.Solid);
        figure.Main.Add(new Segment(Inside(start), Inside(end), pen, CreateText(pen.Color)));
        return true;
    }

    private static (AnnotationCoordinate, AnnotationCoordinate) ReadPoint(
        OptionReader fields, JobOption? point, string x, string y)
    {
        if (point is not { } given)
        {
            return (AnnotationCoordinate.Read(fields.Require(x)), AnnotationCoordinate.Read(fields.Require(y)));
        }

        if (given.IsObject)
        {
            var named = given.Fields();
            return (AnnotationReader.RequireX(named), AnnotationCoordinate.Read(named.Require("y", "price", "value")));
        }

        return given.IsList && given.Json.GetArrayLength() == 2 && given.Items(2, "values") is var pair
            ? (AnnotationCoordinate.Read(pair[0]), AnnotationCoordinate.Read(pair[1]))
            : throw given.Invalid("a point: [x, y]");
    }

    private sealed class Segment((double X, double Y) start, (double X, double Y) end, Pen pen, AnnotationText? note)
        : Mark
    {
        public override void Measure(Axis x, Axis y) => y.Include(Extent.Of([start.Y, end.Y]));

        public override void Draw(PlotArea plot) => plot.Canvas.Stroke(
            [plot.Point(start.X, start.Y), plot.Point(end.X, end.Y)], pen with { Width = pen.Width * plot.Page.Zoom });

        public override void WriteLabels(PlotArea plot)
        {
            if (note is not null)
            {
                // The label is tried diagonally from the midpoint, in the two corners that the line does not cross.
                var (a, b) = (plot.Point(start.X, start.Y), plot.Point(end.X, end.Y));
                var label = note.Label(plot) with { Anchor = new SKPoint((a.X + b.X) / 2, (a.Y + b.Y) / 2) };
                var right = (label.Bounds.Width / 2) * (b.Y <= a.Y ? 1 : -1);
                var down = label.Bounds.Height * 0.7f;
                note.Write(
                    plot, label.Moved(right, down).Within(plot.Area), label.Moved(-right, -down).Within(plot.Area));
            }
        }
    }
}
