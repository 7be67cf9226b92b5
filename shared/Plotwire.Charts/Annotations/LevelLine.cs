namespace Plotwire.Charts;

/// <summary>A horizontal line at a value, such as a threshold, or a vertical one at a time.</summary>
internal sealed class LevelLine(string field, AnnotationStyle style, AnnotationCoordinate at, bool onY)
    : Annotation(field, style)
{
    public static Annotation Horizontal(string field, OptionReader fields)
    {
        var y = AnnotationCoordinate.Read(fields.Require("y", "price", "value", "at"));
        return new LevelLine(field, AnnotationStyle.Read(fields), y, onY: true);
    }

    public static Annotation Vertical(string field, OptionReader fields)
    {
        var x = AnnotationCoordinate.Read(fields.Require("x", "date", "time", "value", "at"));
        return new LevelLine(field, AnnotationStyle.Read(fields), x, onY: false);
    }

    public override bool TryAdd(AxisFigure figure, Theme theme)
    {
        var axis = onY ? figure.Main.Y : figure.X;
        var value = axis.Locate(at);
        if (!axis.TryShow(value))
        {
            return false;
        }

        var color = Style.Color ?? theme.Muted;
        axis.ReserveEnds(onY ? 12 : 0);
        figure.Main.Add(new RuleMark(value, onY, color, Style.Dash ?? LineDash.Dashed) { Width = Style.Width ?? 1 });
        RuleLabels.Of(figure.Main, onY).Add(value, CreateText(color));
        if (onY && !figure.Rotated && axis is NumberAxis numbers)
        {
            var format = NumberFormat.ForPrices([value]);
            var text = numbers.Write(value, figure.ValuesOnRight ? format : format.Trimmed());
            figure.Main.Tags.Add(new AxisTag(value, text, color.WithAlpha(255)));
        }

        return true;
    }
}
