namespace Plotwire.Charts;

/// <summary>
/// Finds an image size at which omitted text fits. It lays out the figure at each candidate size, so the size that it
/// suggests is known to work.
/// </summary>
internal sealed class SizeAdvice(Figure figure, ChartPage page)
{
    private const int Step = 50;
    private const int MaxSide = 4000;

    private readonly ImageSize size = page.Size;
    private readonly Dictionary<ImageSize, IReadOnlyList<OmittedText>> trials = [];
    private readonly Dictionary<(string Subject, bool IsLeftOut), ImageSize?> found = [];

    /// <summary>A sentence that tells the user how to make the text fit.</summary>
    public string For(OmittedText omitted)
    {
        if (!found.TryGetValue((omitted.Subject, omitted.IsLeftOut), out var enough))
        {
            found[(omitted.Subject, omitted.IsLeftOut)] = enough = Search(omitted);
        }

        return enough is not var (width, height, _) ? omitted.Advice
            : width == size.Width ? $"Set 'height' to {height} to make room."
            : height == size.Height ? $"Set 'width' to {width} to make room."
            : $"Set 'width' to {width} and 'height' to {height} to make room.";
    }

    private ImageSize? Search(OmittedText omitted)
    {
        var taller = SmallestFit(omitted, size.Height, height => size with { Height = height });
        var wider = SmallestFit(omitted, size.Width, width => size with { Width = width });
        if (taller is { } tall && wider is { } wide)
        {
            return tall.Width * tall.Height <= wide.Width * wide.Height ? tall : wide;
        }

        // A small image may need more width and more height, so this search uses at least the default width.
        var usualWidth = Math.Max(size.Width, ImageSize.Default.Width);
        return taller ?? wider
            ?? SmallestFit(omitted, size.Height, height => size with { Width = usualWidth, Height = height });
    }

    /// <summary>Binary-searches round lengths of one side. Returns a size that fits, or null.</summary>
    private ImageSize? SmallestFit(OmittedText omitted, int length, Func<int, ImageSize> sizeOf)
    {
        var limits = new ChartLimits();
        bool IsAllowed(ImageSize larger) => Math.Max(larger.PixelWidth, larger.PixelHeight) <= limits.MaxSide
            && (long)larger.PixelWidth * larger.PixelHeight <= limits.MaxPixels;

        var (tooSmall, enough) = (length / Step, MaxSide / Step);
        while (enough > tooSmall && !IsAllowed(sizeOf(enough * Step)))
        {
            enough--;
        }

        if (enough <= tooSmall || !Fits(omitted, sizeOf(enough * Step)))
        {
            return null;
        }

        while (enough - tooSmall > 1)
        {
            var middle = (tooSmall + enough) / 2;
            (tooSmall, enough) = Fits(omitted, sizeOf(middle * Step)) ? (tooSmall, middle) : (middle, enough);
        }

        return sizeOf(enough * Step);
    }

    private bool Fits(OmittedText omitted, ImageSize larger)
    {
        if (!trials.TryGetValue(larger, out var omissions))
        {
            using var canvas = new BlankCanvas(larger.Scale);
            var trial = new ChartPage(canvas, larger, page.Theme, new WarningList());
            figure.DrawParts(trial);
            trials[larger] = omissions = trial.Omissions;
        }

        return !omissions.Any(other => other.IsSameOrWorse(omitted));
    }
}
