namespace Plotwire.Charts.Tests;

/// <summary>A canvas that records the drawing calls of a chart, for tests to inspect.</summary>
internal sealed class RecordingCanvas : Canvas
{
    private readonly ChartSpec spec;

    public RecordingCanvas(ChartSpec spec, ChartData[] data)
        : base(spec.Size.Scale)
    {
        this.spec = spec;
        var request = new ChartRequest(spec, data);
        Figure = request.Compose();
        Figure.Draw(new ChartPage(this, spec.Size, spec.Theme, request.Warnings));
        Warnings = request.Warnings.ToList();
    }

    public Figure Figure { get; }

    public AxisFigure Axes => (AxisFigure)Figure;

    public IReadOnlyList<string> Warnings { get; }

    public List<PlacedText> Labels { get; } = [];

    public List<(SKRect Box, SKColor Color)> Rects { get; } = [];

    public List<(SKPoint[] Points, Pen Pen)> Lines { get; } = [];

    public List<(SKPoint[] Corners, SKColor Color)> Polygons { get; } = [];

    public List<SKPoint> Dots { get; } = [];

    /// <summary>The clip area of each panel, including the small margin that its marks may draw in.</summary>
    public List<SKRect> Clips { get; } = [];

    public List<string> Texts => Labels.ConvertAll(label => label.Line.Text);

    /// <summary>The labels under the last panel, left to right.</summary>
    public List<string> BottomTexts =>
        [.. Labels.Where(label => label.Box.Top >= Clips[^1].Bottom).OrderBy(label => label.Box.Left).Select(TextOf)];

    /// <summary>The labels beside a panel, top to bottom.</summary>
    public List<PlacedText> SideLabels(int panel = 0) =>
    [
        .. Labels
            .Where(label => !label.Rotated && label.Box.MidY >= Clips[panel].Top - 1)
            .Where(label => label.Box.MidY <= Clips[panel].Bottom + 1)
            .Where(label => label.Box.Left >= Clips[panel].Right || label.Box.Right <= Clips[panel].Left)
            .OrderBy(label => label.Box.Top),
    ];

    public List<string> SideTexts(int panel = 0) => SideLabels(panel).ConvertAll(TextOf);

    /// <summary>The rectangles of some colours within a panel, left to right.</summary>
    public List<SKRect> RectsIn(int panel, params SKColor[] colors) =>
    [
        .. Rects.Where(rect => colors.Contains(rect.Color) && Clips[panel].Contains(rect.Box))
            .Select(rect => rect.Box)
            .OrderBy(box => box.Left),
    ];

    /// <summary>
    /// The bodies of filled candles. Their width distinguishes them from wicks and from the dotted last-price line.
    /// </summary>
    public List<SKRect> Bodies() => RectsIn(0, spec.Theme.Up, spec.Theme.Down).FindAll(box => box.Width > 2);

    public override void Clip(SKRect? area) => Clips.AddRange(area is { } inside ? [inside] : []);

    public override void FillRect(SKRect area, SKColor color) => Rects.Add((Snap(area), color));

    public override void FillPolygon(ReadOnlySpan<SKPoint> corners, SKColor color) =>
        Polygons.Add(([.. corners], color));

    public override void FillBand(ReadOnlySpan<SKPoint> upper, ReadOnlySpan<SKPoint> lower, SKColor color, bool fade) =>
        FillPolygon(BandOutline(upper, lower), color);

    public override void FillDots(ReadOnlySpan<SKPoint> centers, float radius, SKColor color) => Dots.AddRange(centers);

    public override void Stroke(ReadOnlySpan<SKPoint> points, Pen pen) => Lines.Add(([.. points], pen));

    public override void Write(PlacedText text) => Labels.Add(text);

    public override byte[] Finish() => [];

    public override void Dispose() => Labels.Clear();

    public void AssertLabelsFit()
    {
        foreach (var (index, label) in Labels.Index())
        {
            Assert.True(
                SKRect.Create(spec.Size.Width, spec.Size.Height).Contains(label.Box), $"'{TextOf(label)}' is cut.");
            Assert.DoesNotContain(Labels.Take(index), other => other.Box.IntersectsWith(label.Box));
        }
    }

    private static string TextOf(PlacedText label) => label.Line.Text;
}
