namespace Plotwire.Charts;

/// <summary>
/// Fits category names to an axis. It tries wrapping, rotating and a smaller font before it shortens any name. It omits
/// names only when they do not all fit at the smallest font size.
/// </summary>
/// <param name="names">The categories.</param>
/// <param name="isSequence">Whether a reader can infer the labels that are left out, as with years.</param>
/// <param name="room">The space available for the axis.</param>
internal sealed class CategoryLayout(IReadOnlyList<string> names, bool isSequence, AxisSpace room)
{
    /// <summary>Labels up to this many ems wide stay horizontal when only some of them are shown.</summary>
    private const float ShortLabel = 2.6f;

    /// <summary>The space between two horizontal labels, in ems.</summary>
    private const float Gap = 0.6f;

    /// <summary>Labels stay horizontal if they fit at this fraction of the default font size or more.</summary>
    private const float MinHorizontalFontRatio = 0.84f;

    private const int MaxMeasured = 300;
    private const int MaxLines = 4;

    private readonly float slot = Math.Max(1, room.Length) / names.Count;

    private TextStyle Smallest => room.Page.SmallestStyle;

    private IEnumerable<TextStyle> Styles => room.Page.ShrinkingStyles;

    public CategoryLabels Choose() => isSequence
        ? EveryNth(room.Style) with { IsSequence = true }
        : TryFitInFull() ?? Shortened() ?? EveryNth(Styles.MinBy(style => Math.Ceiling(style.Height / slot)));

    /// <summary>All names in full, at the largest font size that fits, or null if no size fits.</summary>
    private CategoryLabels? TryFitInFull()
    {
        var level = Styles.Where(style => room.IsHorizontal && style.Size >= room.Style.Size * MinHorizontalFontRatio);
        return level.Select(style => TryFitInFull(style, runAcross: false))
            .Concat(Styles.Select(style => TryFitInFull(style, runAcross: true)))
            .FirstOrDefault(labels => labels is not null);
    }

    private CategoryLabels? TryFitInFull(TextStyle style, bool runAcross)
    {
        var (width, lines) = BoxOf(style, runAcross);
        var labels = new List<CategoryLabel>();
        foreach (var name in names)
        {
            if (lines == 0 || style.Wrap(name, width, lines) is not { IsCut: false } text)
            {
                return null;
            }

            labels.Add(new CategoryLabel(labels.Count, text));
        }

        return new CategoryLabels(names, labels, style, runAcross);
    }

    /// <summary>All names, shortened, in the orientation that shows more text. Null if too narrow.</summary>
    private CategoryLabels? Shortened()
    {
        var style = Smallest with { Size = Math.Min(room.Style.Size, Smallest.Size + 1) };
        style = BoxOf(style, runAcross: true).Lines > 0 ? style : Smallest;
        var (level, across) = (BoxOf(style, runAcross: false), BoxOf(style, runAcross: true));
        var runAcross = !room.IsHorizontal || level.Width < style.Size * 4
            || across.Width * across.Lines > level.Width * level.Lines * 2;
        return across.Lines == 0 ? null : Fitted(Every(1), style, runAcross, runAcross ? across : level);
    }

    /// <summary>As many names as fit on one line each, evenly spaced.</summary>
    private CategoryLabels EveryNth(TextStyle style)
    {
        var widest = Every((names.Count / MaxMeasured) + 1).Max(i => style.Width(names[i]));
        if (room.IsHorizontal && (isSequence || widest <= style.Size * ShortLabel))
        {
            var gap = style.Size * Gap;
            var stride = widest + gap <= slot ? 1 : (int)NumberWriter.RoundStep((widest + (2 * gap)) / slot);
            return Fitted(Every(stride), style, runAcross: false, (float.MaxValue, 1));
        }

        var every = (int)Math.Ceiling((style.Height + (isSequence ? 4 : 0)) / slot);
        return Fitted(Every(every), style, runAcross: true, (room.Depth, 1));
    }

    /// <summary>The width and the number of lines that one name may take.</summary>
    private (float Width, int Lines) BoxOf(TextStyle style, bool runAcross)
    {
        if (!runAcross)
        {
            return (slot - (style.Size * Gap), Math.Clamp((int)(room.Depth / style.Height), 1, MaxLines));
        }

        // Names of several lines need space between them, or their lines would read as one list.
        var lines = slot < style.Height ? 0 : Math.Max(1, (int)((slot - (style.Size / 3)) / style.Height));
        return (room.Depth, Math.Min(lines, MaxLines));
    }

    /// <summary>Wraps some names into a box, and shortens those that do not fit so that they stay distinct.</summary>
    private CategoryLabels Fitted(List<int> indexes, TextStyle style, bool runAcross, (float Width, int Lines) box)
    {
        var texts = indexes.ConvertAll(i => style.Wrap(names[i], box.Width, box.Lines));
        var cut = Enumerable.Range(0, texts.Count).Where(i => texts[i].IsCut).ToList();

        // Wrapped lines are not full, so the names are shortened step by step. One line of text always fits.
        for (float lines = box.Lines; cut.Count > 0 && lines >= 1; lines -= 0.5f)
        {
            var shortened = style.ShortenDistinctly(cut.ConvertAll(i => names[indexes[i]]), box.Width * lines);
            var wrapped = Array.ConvertAll(
                shortened, name => style.Wrap(name, box.Width, box.Lines, splitsWords: true));
            foreach (var (i, text) in cut.Zip(wrapped))
            {
                texts[i] = text with { IsCut = true };
            }

            if (Array.TrueForAll(wrapped, text => !text.IsCut))
            {
                break;
            }
        }

        var labels = indexes.Zip(texts, (index, text) => new CategoryLabel(index, text));
        return new CategoryLabels(names, [.. labels], style, runAcross);
    }

    private List<int> Every(int stride) =>
        [.. Enumerable.Range(0, ((names.Count - 1) / Math.Max(1, stride)) + 1).Select(i => i * Math.Max(1, stride))];
}
