namespace Plotwire.Charts;

/// <summary>A shaded time range, value range or box. An omitted end extends to the edge of the plot.</summary>
internal sealed class ShadedRange : Annotation
{
    private const double Opacity = 0.14;

    private readonly AnnotationCoordinate? x1;
    private readonly AnnotationCoordinate? x2;
    private readonly AnnotationCoordinate? y1;
    private readonly AnnotationCoordinate? y2;

    public ShadedRange(string field, OptionReader fields)
        : base(field, AnnotationStyle.Read(fields))
    {
        x1 = AnnotationCoordinate.Read(fields.Find("from", "x1", "start", "start_date", "x_from", "x_start"));
        x2 = AnnotationCoordinate.Read(fields.Find("to", "x2", "end", "end_date", "x_to", "x_end"));
        y1 = AnnotationCoordinate.Read(fields.Find("y1", "low", "y_from", "y_min", "y_start"));
        y2 = AnnotationCoordinate.Read(fields.Find("y2", "high", "y_to", "y_max", "y_end"));
        if ((x1 ?? x2 ?? y1 ?? y2) is null)
        {
            throw ChartException.InvalidJob(field, $"'{field}' needs 'from' and 'to', or 'y1' and 'y2'.");
        }
    }

    public override bool TryAdd(AxisFigure figure, Theme theme)
    {
        var xs = Locate(figure.X, x1, x2);
        if (!figure.X.TryShow(xs.From, xs.To))
        {
            return false;
        }

        // If the job gives a translucent colour, its opacity is kept.
        var color = Style.Color ?? theme.Muted;
        var fill = color.Alpha == 255 ? color.Fade(Opacity) : color;
        figure.Main.AddBehind(new ShadeMark(xs, Locate(figure.Main.Y, y1, y2), fill) { Note = CreateText(color) });
        foreach (var panel in (y1 ?? y2) is null ? figure.Panels.Skip(1) : [])
        {
            panel.AddBehind(new ShadeMark(xs, ShadeMark.FullRange, fill));
        }

        return true;
    }

    private static (double From, double To) Locate(Axis axis, AnnotationCoordinate? from, AnnotationCoordinate? to)
    {
        if (from is not null && to is not null && axis.Locate(from) > axis.Locate(to))
        {
            (from, to) = (to, from);
        }

        return (
            from is null ? double.NegativeInfinity : axis.Locate(from, RangeEnd.Start),
            to is null ? double.PositiveInfinity : axis.Locate(to, RangeEnd.End));
    }
}
