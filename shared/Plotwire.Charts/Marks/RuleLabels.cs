namespace Plotwire.Charts;

/// <summary>
/// The labels of all the annotation lines on one axis. They are placed together, so that they keep the order of their
/// lines. If a label could seem to belong to another line, a leader line joins the label to the correct line.
/// </summary>
internal sealed class RuleLabels(bool onY) : Mark
{
    /// <summary>Lines that are closer than this many label heights share one column of labels with leaders.</summary>
    private const float MinSpacing = 1.6f;

    private const int MaxRows = 6;

    private readonly List<(double Value, AnnotationText? Note)> rules = [];

    private bool OnY => onY;

    /// <summary>Gets the labels for one axis of a panel, and adds them to the panel on first use.</summary>
    public static RuleLabels Of(Panel panel, bool onY)
    {
        var labels = panel.Marks.Select(layer => layer.Mark).OfType<RuleLabels>().FirstOrDefault(one => one.OnY == onY);
        if (labels is null)
        {
            panel.Add(labels = new RuleLabels(onY));
        }

        return labels;
    }

    /// <summary>Adds a line. A line without text is added too, because other labels must avoid it.</summary>
    public void Add(double value, AnnotationText? note) => rules.Add((value, note));

    public override void Measure(Axis x, Axis y)
    {
    }

    public override void Draw(PlotArea plot)
    {
    }

    public override void WriteLabels(PlotArea plot)
    {
        var scale = onY ? plot.Y : plot.X;
        var shown = rules.FindAll(rule => scale.Contains(rule.Value));
        var lines = shown.ConvertAll(rule => scale.Map(rule.Value));
        var labelled = shown.Where(rule => rule.Note is not null)
            .Select(rule => new LabelledRule(scale.Map(rule.Value), rule.Note!, rule.Note!.Label(plot)))
            .ToList();
        if (onY == plot.Rotated)
        {
            labelled.ForEach(rule => WriteBesideVertical(plot, rule, lines));
        }
        else if (labelled.Count > 0)
        {
            WriteAlongHorizontal(plot, labelled, lines);
        }
    }

    private static void WriteAlongHorizontal(PlotArea plot, List<LabelledRule> labelled, List<float> lines)
    {
        var (area, inset, height) = (plot.Area, plot.Page.Units(9), labelled[0].Label.Bounds.Height);
        bool IsCrowded(LabelledRule rule) =>
            lines.Exists(line => line != rule.At && Math.Abs(line - rule.At) < height * MinSpacing);

        // A label goes above its line if no other line is near. Otherwise it goes as close to its line as possible.
        var clear = (height / 2) + 3;
        var wanted = labelled.ConvertAll(
            rule => IsCrowded(rule) ? rule.At : rule.At + (rule.At - clear - (height / 2) < area.Top ? clear : -clear));
        var middles = new LabelColumn(height, area.Top, area.Bottom, MaxOffset: height * MaxRows).Place(wanted);
        var widest = labelled.Where(IsCrowded).Select(rule => rule.Label.Box.Width).DefaultIfEmpty().Max();
        foreach (var (rule, middle) in labelled.Zip(middles))
        {
            var left =
                rule.Label with { Anchor = new SKPoint(area.Left + inset, middle ?? 0), Align = TextAlignment.Left };
            var right = left with { Anchor = left.Anchor with { X = area.Right - inset }, Align = TextAlignment.Right };
            if (rule.Note.Write(plot, middle is null ? [] : [left, right]) is { } label
                && (IsCrowded(rule) || Math.Abs(label.Anchor.Y - rule.At) > clear + 2))
            {
                var (side, start) =
                    label.Align == TextAlignment.Left ? (1, label.Bounds.Right) : (-1, label.Bounds.Left);
                var bend = label.Anchor.X + (side * (Math.Max(widest, label.Box.Width) + inset));
                var y = label.Anchor.Y;
                DrawLeader(plot, [new(start, y), new(bend, y), new(bend + (side * height), rule.At)], rule.Note.Color);
            }
        }
    }

    private static void WriteBesideVertical(PlotArea plot, LabelledRule rule, List<float> lines)
    {
        var (row, inset) = (rule.Label.Bounds.Height + 6, plot.Page.Units(9));
        var top = plot.Area.Top + (row / 2);
        var after = rule.Label with { Anchor = new SKPoint(rule.At + inset, top), Align = TextAlignment.Left };
        var before = rule.Label with { Anchor = new SKPoint(rule.At - inset, top), Align = TextAlignment.Right };
        var candidates = Enumerable.Range(0, MaxRows)
            .SelectMany(i => (LabelRequest[])[after.Moved(0, i * row), before.Moved(0, i * row)]);
        if (rule.Note.Write(plot, [.. candidates]) is { Bounds: var room } label
            && lines.Exists(line => line != rule.At && line > room.Left - (2 * inset) && line < room.Right + inset))
        {
            var start = label.Align == TextAlignment.Left ? room.Left : room.Right;
            DrawLeader(plot, [new(start, room.MidY), new(rule.At, room.MidY)], rule.Note.Color);
        }
    }

    private static void DrawLeader(PlotArea plot, SKPoint[] points, SKColor color)
    {
        plot.Canvas.Stroke(points, plot.Page.Hairline(color));
        plot.Canvas.FillDots([points[^1]], plot.Page.Zoom * 2.5f, color);
    }

    /// <summary>A line that has a note, at its coordinate on the page.</summary>
    private sealed record LabelledRule(float At, AnnotationText Note, LabelRequest Label);
}
