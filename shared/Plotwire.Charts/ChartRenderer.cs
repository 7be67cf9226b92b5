namespace Plotwire.Charts;

/// <summary>Draws charts. Any number of threads may call it at once.</summary>
public static class ChartRenderer
{
    /// <summary>Draws the chart that <paramref name="spec"/> describes.</summary>
    /// <param name="spec">The parsed job.</param>
    /// <param name="data">One table, or one for each symbol of a comparison.</param>
    /// <exception cref="ChartException">The data does not suit the job.</exception>
    public static ChartImage Render(ChartSpec spec, params IReadOnlyList<ChartData> data)
    {
        var request = new ChartRequest(spec, data);
        var figure = request.Compose();

        using var canvas = spec.Format.Open(
            new CanvasSetup(spec.Size, spec.Theme.Background, figure.Title, figure.AltText));
        figure.Draw(new ChartPage(canvas, spec.Size, spec.Theme, request.Warnings));

        return new ChartImage(canvas.Finish(), spec, request.Warnings.ToList(), figure.AltText);
    }

    /// <summary>Throws what <see cref="Render"/> would throw, without loading a font or drawing.</summary>
    /// <param name="spec">The parsed job.</param>
    /// <param name="data">One table, or one for each symbol of a comparison.</param>
    /// <exception cref="ChartException">The data does not suit the job.</exception>
    public static void Check(ChartSpec spec, params IReadOnlyList<ChartData> data) =>
        new ChartRequest(spec, data).Compose();
}
