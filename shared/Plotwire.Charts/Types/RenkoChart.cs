namespace Plotwire.Charts;

/// <summary>A brick for each box that the close moves. A reversal needs a move of two boxes.</summary>
internal sealed class RenkoChart() : BoxSizeChart("Renko chart", "renko")
{
    protected override SKSize MinBoxPixels => new(5, 4);

    protected override string NameOf(double box, ChartSpec spec) => $"Renko, {base.NameOf(box, spec)}";

    protected override List<BoxMove> FindMoves(ReadOnlySpan<double> levels, ChartSpec spec, int most)
    {
        var bricks = new List<BoxMove>();
        var (bottom, top) = (0, 0);
        for (var bar = 0; bar < levels.Length && bricks.Count <= most; bar++)
        {
            for (; levels[bar] >= top + 1 - Tolerance; (bottom, top) = (top, top + 1))
            {
                bricks.Add(new BoxMove(bar, top, top + 1));
            }

            for (; levels[bar] <= bottom - 1 + Tolerance; (bottom, top) = (bottom - 1, bottom))
            {
                bricks.Add(new BoxMove(bar, bottom, bottom - 1));
            }
        }

        return bricks;
    }

    protected override Mark MarkOf(PriceView view, BarPositions timeline, ChartRequest request)
    {
        var (bricks, theme) = (view.Drawn, request.Theme);
        var up = theme.IsMonochrome ? theme.Pale(theme.Up) : theme.Up;
        return new BarMark(
            timeline.Positions, bricks.Close, timeline.Slot, brick => bricks.IsUp(brick) ? up : theme.Down)
        {
            Bases = bricks.Open,
            Fill = 0.92f,
        };
    }
}
