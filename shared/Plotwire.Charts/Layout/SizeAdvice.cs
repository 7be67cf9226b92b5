namespace Plotwire.Charts;

/// <summary>
/// Finds an image size at which lost text fits. It lays the figure out at each size that it considers, so the size
/// that it names is known to work.
/// </summary>
internal sealed class SizeAdvice(Figure figure, ChartPage page)
{
    private const int Step = 50;
    private const int LargestSide = 4000;

    private readonly ImageSize size = page.Size;
    private readonly Dictionary<ImageSize, IReadOnlyList<OmittedText>> trials = [];
    private readonly Dictionary<(string Subject, bool IsLeftOut), ImageSize?> found = [];

    /// <summary>A sentence that says what would bring the text back.</summary>
    public string For(OmittedText loss)
    {
        if (!found.TryGetValue((loss.Subject, loss.IsLeftOut), out var enough))
        {
            found[(loss.Subject, loss.IsLeftOut)] = enough = Search(loss);
        }

        return enough is not var (width, height, _) ? loss.Remedy
            : width == size.Width ? $"Set 'height' to {height} to make room."
            : height == size.Height ? $"Set 'width' to {width} to make room."
            : $"Set 'width' to {width} and 'height' to {height} to make room.";
    }

    private ImageSize? Search(OmittedText loss)
    {
        var taller = Least(loss, size.Height, height => size with { Height = height });
        var wider = Least(loss, size.Width, width => size with { Width = width });
        if (taller is { } tall && wider is { } wide)
        {
            return tall.Width * tall.Height <= wide.Width * wide.Height ? tall : wide;
        }

        // A small image may be short of both. It is given at least the default width.
        var usualWidth = Math.Max(size.Width, ImageSize.Default.Width);
        return taller ?? wider ?? Least(loss, size.Height, height => size with { Width = usualWidth, Height = height });
    }

    /// <summary>Bisects the round lengths of one side, and returns a size that fits, or null.</summary>
    private ImageSize? Least(OmittedText loss, int length, Func<int, ImageSize> sizeOf)
    {
        var limits = new ChartLimits();
        bool IsAllowed(ImageSize larger) => Math.Max(larger.PixelWidth, larger.PixelHeight) <= limits.MaxSide
            && (long)larger.PixelWidth * larger.PixelHeight <= limits.MaxPixels;

        var (tooSmall, enough) = (length / Step, LargestSide / Step);
        while (enough > tooSmall && !IsAllowed(sizeOf(enough * Step)))
        {
            enough--;
        }

        if (enough <= tooSmall || !Fits(loss, sizeOf(enough * Step)))
        {
            return null;
        }

        while (enough - tooSmall > 1)
        {
            var middle = (tooSmall + enough) / 2;
            (tooSmall, enough) = Fits(loss, sizeOf(middle * Step)) ? (tooSmall, middle) : (middle, enough);
        }

        return sizeOf(enough * Step);
    }

    private bool Fits(OmittedText loss, ImageSize larger)
    {
        if (!trials.TryGetValue(larger, out var losses))
        {
            using var canvas = new BlankCanvas(larger.Scale);
            var trial = new ChartPage(canvas, larger, page.Theme, new WarningList());
            figure.DrawParts(trial);
            trials[larger] = losses = trial.Losses;
        }

        return !losses.Any(other => other.Repeats(loss));
    }
}
