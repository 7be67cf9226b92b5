namespace Plotwire.Charts;

/// <summary>
/// Columns of X while the close rises and of O while it falls. A new column needs a move of <c>reversal</c> boxes.
/// </summary>
internal sealed class PointAndFigureChart()
    : BoxSizeChart("Point and figure chart", "point_and_figure", "pnf", "point_figure", "p&f", "point&figure")
{
    protected override string[] Options => [.. base.Options, "reversal"];

    protected override SKSize MinBoxPixels => new(8, 5.5f);

    protected override string NameOf(double box, ChartSpec spec) =>
        $"Point and figure, {base.NameOf(box, spec)}, reversal {spec.Shape.Reversal}";

    /// <summary>
    /// A column fills the boxes after its <see cref="BoxMove.From"/>, up to and including its <see cref="BoxMove.To"/>.
    /// </summary>
    protected override List<BoxMove> FindMoves(ReadOnlySpan<double> levels, ChartSpec spec, int most)
    {
        var columns = new List<BoxMove>();
        var (end, direction) = (0, 0);
        for (var bar = 0; bar < levels.Length && columns.Count <= most; bar++)
        {
            if (double.IsNaN(levels[bar]))
            {
                continue;
            }

            var (up, down) = ((int)Math.Floor(levels[bar] + Tolerance), (int)Math.Ceiling(levels[bar] - Tolerance));
            var (reached, heading) = up > end ? (up, 1) : down < end ? (down, -1) : (end, 0);
            if (heading != 0 && heading == direction)
            {
                columns[^1] = columns[^1] with { To = end = reached, LastBar = bar };
            }
            else if (heading != 0 && (direction == 0 || Math.Abs(reached - end) >= spec.Shape.Reversal))
            {
                columns.Add(new BoxMove(bar, end, reached));
                (end, direction) = (reached, heading);
            }
        }

        // The last column is still open, so it includes the volume of all the remaining bars.
        if (columns.Count > 0)
        {
            columns[^1] = columns[^1] with { LastBar = levels.Length - 1 };
        }

        return columns;
    }

    protected override Mark MarkOf(PriceView view, BarPositions timeline, ChartRequest request) =>
        new PointAndFigureMark(view.Drawn, timeline, view.BoxSize!.Value);

    private sealed class PointAndFigureMark(PriceBars columns, BarPositions timeline, double box) : Mark
    {
        public override void Measure(Axis x, Axis y)
        {
            y.Include(Extent.Of(columns.Close.Span));
            y.IncludeValid([Extent.Of(columns.Low.Span).Min - (box / 2), Extent.Of(columns.High.Span).Max + (box / 2)]);
        }

        public override void Draw(PlotArea plot)
        {
            for (var column = 0; column < columns.Count; column++)
            {
                var (from, to) = (columns.Open.Span[column], columns.Close.Span[column]);
                var count = (int)Math.Min(MaxBoxes, Math.Round(Math.Abs((to / box) - (from / box))));
                for (var i = 1; i <= count; i++)
                {
                    DrawFigure(
                        plot, timeline.Positions[column], double.Lerp(from, to, i / (double)count), isX: to > from);
                }
            }
        }

        private void DrawFigure(PlotArea plot, double position, double price, bool isX)
        {
            var center = plot.Point(position, price);
            var height = Math.Min(
                plot.Page.Units(60), Math.Abs(plot.Y.Map(price + (box / 2)) - plot.Y.Map(price - (box / 2))));
            var radius = new SKSize(Math.Min(plot.X.Length(timeline.Slot), height * 1.6f) * 0.39f, height * 0.39f);
            var pen = new Pen(
                isX ? plot.Theme.Up : plot.Theme.Down, Math.Clamp(radius.Width / 3.5f, 1, 2.2f * plot.Page.Zoom));
            if (isX)
            {
                plot.Canvas.Stroke([center - radius, center + radius], pen);
                plot.Canvas.Stroke(
                    [
                        center + new SKSize(-radius.Width, radius.Height),
                        center + new SKSize(radius.Width, -radius.Height),
                    ],
                    pen);
            }
            else
            {
                plot.Canvas.Stroke(Shapes.Arc(center, radius, 0, 1), pen);
            }
        }
    }
}
