namespace Plotwire.Charts;

/// <summary>Bars that rise from zero, or from bases of their own.</summary>
/// <param name="positions">The position of each bar, in ascending order.</param>
/// <param name="values">The value at which each bar ends.</param>
/// <param name="slot">The distance between neighbours.</param>
/// <param name="colorOf">Returns the colour of the bar at an index.</param>
internal sealed class BarMark(
    ReadOnlyMemory<double> positions, ReadOnlyMemory<double> values, double slot, Func<int, SKColor> colorOf) : Mark
{
    private const float MaxBarWidth = 130;

    public ReadOnlyMemory<double> Bases { get; init; }

    /// <summary>The fraction of the slot that a group of bars fills. Null uses the width of a candle.</summary>
    public float? Fill { get; init; }

    /// <summary>The index of this series among the bars that share a slot, and the number of those bars.</summary>
    public (int Index, int Count) Place { get; init; } = (0, 1);

    public override void Measure(Axis x, Axis y)
    {
        var extent = Extent.Of(values.Span);
        y.IncludeValid(values.Span);
        y.IncludeValid(Bases.Span);
        if (extent.Min < 0)
        {
            y.Include(extent);
        }
    }

    public override void Draw(PlotArea plot)
    {
        var ends = values.Span;
        var (width, offset) = WidthAndOffset(plot);
        for (var bar = 0; bar < ends.Length;)
        {
            // Bars that share a pixel are drawn as one that reaches as far as any of them.
            var strip = plot.Strip(plot.X.Map(positions.Span[bar]) + offset, width);
            var (reach, longest) = (Extent.Empty, bar);
            do
            {
                if (double.IsFinite(ends[bar]) && ends[bar] != BaseOf(bar))
                {
                    longest = reach.IsEmpty || Math.Abs(ends[bar]) > reach.Magnitude ? bar : longest;
                    reach = reach.With(ends[bar]).With(BaseOf(bar));
                }
            }
            while (++bar < ends.Length && plot.Strip(plot.X.Map(positions.Span[bar]) + offset, width) == strip);

            if (!reach.IsEmpty && reach.Max > plot.Y.Min && reach.Min < plot.Y.Max)
            {
                var (from, to) = plot.SnappedRange(Math.Max(reach.Min, plot.Y.Min), Math.Min(reach.Max, plot.Y.Max));
                plot.Canvas.FillRect(plot.Box(strip.Start, strip.End, from, to), colorOf(longest));
            }
        }
    }

    /// <summary>The length along x that the label of one bar may take.</summary>
    public float RoomForLabel(PlotArea plot) => Place.Count > 1 || !Bases.IsEmpty
        ? WidthAndOffset(plot).Width + 1
        : plot.X.Length(slot) - (plot.Rotated ? 0 : 4);

    /// <summary>
    /// Writes a bar's label beyond its end, or else inside it. A bar with its own base is labelled in the middle.
    /// </summary>
    public bool TryLabel(PlotArea plot, int bar, string text, TextStyle style)
    {
        var value = values.Span[bar];
        var along = plot.X.Map(positions.Span[bar]) + WidthAndOffset(plot).Offset;
        var length = plot.Rotated ? style.Width(text) : style.Height;
        var start = plot.Y.Map(Math.Clamp(BaseOf(bar), plot.Y.Min, plot.Y.Max));
        var end = plot.Y.Map(Math.Clamp(value, plot.Y.Min, plot.Y.Max));
        var outwards = (value < 0 == plot.Rotated ? -1 : 1) * ((length / 2) + plot.Page.Units(plot.Rotated ? 6 : 3));
        bool TryAt(float across, SKColor color) => plot.Page.TryWrite(
            new LabelRequest(
                text, style, color, plot.Rotated ? new(across, along) : new(along, across), TextAlignment.Center));

        if (Bases.IsEmpty && value <= plot.Y.Max && TryAt(end + outwards, plot.Theme.Text))
        {
            return true;
        }

        var breadth = plot.Rotated ? style.Size : style.Width(text);
        return Math.Abs(end - start) >= length + (Bases.IsEmpty ? 8 : 2)
            && breadth <= WidthAndOffset(plot).Width + 1
            && TryAt(
                Bases.IsEmpty ? end - outwards : (start + end) / 2,
                Colors.TextOn(colorOf(bar).Over(plot.Theme.SolidBackground)));
    }

    private double BaseOf(int bar) => Bases.IsEmpty ? 0 : Bases.Span[bar];

    private (float Width, float Offset) WidthAndOffset(PlotArea plot)
    {
        if (Fill is not { } fill)
        {
            return (CandleWidths.For(plot, slot).Body, 0);
        }

        var canvas = plot.Canvas;
        var each = Math.Min(plot.X.Length(slot) * fill / Place.Count, plot.Page.Units(MaxBarWidth));
        var pitch = each >= 1 ? MathF.Floor(each * canvas.Density) / canvas.Density : each;
        var gap = Place.Count > 1 && pitch >= 6 ? canvas.Thickness(1) : 0;
        return (canvas.Thickness(pitch - gap), (Place.Index - ((Place.Count - 1) / 2f)) * pitch);
    }
}
