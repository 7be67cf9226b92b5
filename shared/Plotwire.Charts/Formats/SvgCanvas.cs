using System.Globalization;
using System.Security;
using System.Text;

namespace Plotwire.Charts;

/// <summary>Writes SVG in which text stays text: it can be searched, copied and read aloud.</summary>
internal sealed class SvgCanvas : Canvas
{
    private const string FontFamilies = "Inter,'Helvetica Neue',Arial,'Noto Sans',sans-serif";

    // The Latin glyphs are embedded in the file, so that a browser draws text at the width that was measured.
    private static readonly string FontFaces = FontFace("Inter-Regular.woff2", 400)
        + FontFace("Inter-SemiBold.woff2", 600);

    private readonly StringBuilder svg = new();
    private readonly HashSet<string> defined = [];
    private SKColor? openRects;
    private bool clipped;

    public SvgCanvas(CanvasSetup setup)
        : base(setup.Size.Scale)
    {
        var size = setup.Size;
        Add($"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{size.PixelWidth}\" height=\"{size.PixelHeight}\" ");
        Add($"viewBox=\"0 0 {size.Width} {size.Height}\" role=\"img\" font-family=\"{FontFamilies}\" ");
        Add($"stroke-linejoin=\"round\">\n<title>{Escape(setup.Title ?? "Chart")}</title>\n");
        Add($"<desc>{Escape(setup.Description)}</desc>\n<style>{FontFaces}</style>\n");
        FillRect(SKRect.Create(size.Width, size.Height), setup.Background);
    }

    public override void Clip(SKRect? area)
    {
        CloseRects();
        svg.Append(clipped ? "</g>\n" : "");
        clipped = area is not null;
        if (area is { } inside)
        {
            // The id is built from the clip's coordinates, so it stays correct when a page holds several inline charts.
            var box = Snap(inside);
            var id = FormattableString.Invariant($"clip-{box.Left:0}-{box.Top:0}-{box.Right:0}-{box.Bottom:0}");
            if (defined.Add(id))
            {
                Add($"<clipPath id=\"{id}\"><path d=\"");
                AddBox(box);
                svg.Append("\"/></clipPath>\n");
            }

            Add($"<g clip-path=\"url(#{id})\">\n");
        }
    }

    public override void FillRect(SKRect area, SKColor color)
    {
        // Rectangles of one colour share an element, which keeps a candle chart small.
        if (openRects != color)
        {
            CloseRects();
            Add($"<path {Paint("fill", color)} shape-rendering=\"crispEdges\" d=\"");
            openRects = color;
        }

        AddBox(Snap(area));
    }

    public override void FillPolygon(ReadOnlySpan<SKPoint> corners, SKColor color) =>
        AddShape("polygon", Paint("fill", color), corners);

    public override void FillBand(ReadOnlySpan<SKPoint> upper, ReadOnlySpan<SKPoint> lower, SKColor color, bool fade)
    {
        var id = $"fade-{(uint)color:x8}";
        if (fade && defined.Add(id))
        {
            CloseRects();
            var stop = $"stop-color=\"{Hex(color)}\" stop-opacity";
            Add($"<linearGradient id=\"{id}\" x2=\"0\" y2=\"1\"><stop {stop}=\"{color.Alpha / 255f:0.###}\"/>");
            Add($"<stop offset=\"1\" {stop}=\"0\"/></linearGradient>\n");
        }

        AddShape("polygon", fade ? $"fill=\"url(#{id})\"" : Paint("fill", color), BandOutline(upper, lower));
    }

    public override void FillDots(ReadOnlySpan<SKPoint> centers, float radius, SKColor color)
    {
        CloseRects();
        Add($"<g {Paint("fill", color)}>");
        foreach (var center in centers)
        {
            Add($"<circle cx=\"{center.X:0.##}\" cy=\"{center.Y:0.##}\" r=\"{radius:0.##}\"/>");
        }

        svg.Append("</g>\n");
    }

    public override void Stroke(ReadOnlySpan<SKPoint> points, Pen pen)
    {
        var ends = pen.Dash == LineDash.Solid
            ? "stroke-linecap=\"round\""
            : FormattableString.Invariant($"stroke-dasharray=\"{pen.Pattern.On} {pen.Pattern.Off}\"");
        var width = FormattableString.Invariant($"stroke-width=\"{pen.Width:0.##}\"");
        AddShape("polyline", $"fill=\"none\" {Paint("stroke", pen.Color)} {width} {ends}", points);
    }

    public override void Write(PlacedText text)
    {
        CloseRects();
        var along = text.Line.Ems * text.Style.Size * (int)text.Align / 2;
        var at = text.Origin + (text.Rotated ? new SKPoint(0, -along) : new SKPoint(along, 0));

        // In right-to-left text, "start" is the right end.
        var anchor = text.Align == TextAlignment.Center ? "middle"
            : text.Align == TextAlignment.Left != text.Line.IsRightToLeft ? "start"
            : "end";

        Add($"<text x=\"{at.X:0.##}\" y=\"{at.Y:0.##}\" font-size=\"{text.Style.Size:0.##}\" text-anchor=\"{anchor}\"");
        svg.Append(text.Style.Bold ? " font-weight=\"600\"" : "");
        svg.Append(text.Line.IsRightToLeft ? " direction=\"rtl\"" : "");
        svg.Append(TextShaper.IsNumeric(text.Line.Text) ? " style=\"font-variant-numeric:tabular-nums\"" : "");
        svg.Append(text.Line.Text.Contains("  ", StringComparison.Ordinal) ? " xml:space=\"preserve\"" : "");
        if (!text.Line.Text.All(IsEmbedded))
        {
            // The viewer uses its own font for these characters. A fixed length stops overlap with the next label.
            Add($" textLength=\"{text.Line.Ems * text.Style.Size:0.##}\" lengthAdjust=\"spacingAndGlyphs\"");
        }

        if (text.Rotated)
        {
            Add($" transform=\"rotate(-90 {at.X:0.##} {at.Y:0.##})\"");
        }

        Add($" {Paint("fill", text.Color)}>{Escape(text.Line.Text)}</text>\n");
    }

    public override byte[] Finish()
    {
        Clip(null);
        return Encoding.UTF8.GetBytes(svg.Append("</svg>\n").ToString());
    }

    public override void Dispose() => svg.Clear();

    protected override void FillRule(SKRect strip, bool isHorizontal, Pen pen)
    {
        if (pen.Dash == LineDash.Solid)
        {
            FillRect(strip, pen.Color);
        }
        else if (isHorizontal)
        {
            Stroke([new(Snap(strip.Left), strip.MidY), new(strip.Right, strip.MidY)], pen);
        }
        else
        {
            Stroke([new(strip.MidX, Snap(strip.Top)), new(strip.MidX, strip.Bottom)], pen);
        }
    }

    private static string Escape(string text) => SecurityElement.Escape(text);

    private static string Hex(SKColor color) => $"#{(uint)color & 0xFFFFFF:x6}";

    private static string Paint(string part, SKColor color) => color.Alpha == 255
        ? $"{part}=\"{Hex(color)}\""
        : FormattableString.Invariant($"{part}=\"{Hex(color)}\" {part}-opacity=\"{color.Alpha / 255f:0.###}\"");

    /// <summary>Whether the embedded font has a character. Matches the <c>unicode-range</c> below.</summary>
    private static bool IsEmbedded(char letter) => letter is (>= ' ' and <= '~') or '°' or '·' or '–' or '…' or '−';

    private static string FontFace(string file, int weight) =>
        $"@font-face{{font-family:Inter;font-weight:{weight};unicode-range:U+20-7E,U+B0,U+B7,U+2013,U+2026,U+2212;"
        + $"src:url(data:font/woff2;base64,{Convert.ToBase64String(Typeface.ReadFile(file))})}}";

    private void Add(FormattableString markup) =>
        svg.AppendFormat(CultureInfo.InvariantCulture, markup.Format, markup.GetArguments());

    private void AddBox(SKRect box) => svg.Append(
        CultureInfo.InvariantCulture,
        $"M{box.Left:0.##} {box.Top:0.##}H{box.Right:0.##}V{box.Bottom:0.##}H{box.Left:0.##}z");

    private void AddShape(string element, string attributes, ReadOnlySpan<SKPoint> points)
    {
        CloseRects();
        Add($"<{element} {attributes} points=\"");
        foreach (var point in points)
        {
            svg.Append(CultureInfo.InvariantCulture, $"{point.X:0.##},{point.Y:0.##} ");
        }

        svg.Append("\"/>\n");
    }

    private void CloseRects()
    {
        svg.Append(openRects is null ? "" : "\"/>\n");
        openRects = null;
    }
}
