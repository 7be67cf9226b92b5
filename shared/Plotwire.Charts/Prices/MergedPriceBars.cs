namespace Plotwire.Charts;

/// <summary>Bars merged to a longer interval, with the index of each one's last source bar with a close.</summary>
internal sealed record MergedPriceBars(PriceBars Bars, int[] LastSources)
{
    /// <summary>Merges by calendar interval. No visible bar includes prices from before the job's start.</summary>
    public static MergedPriceBars By(Interval step, PriceBars bars)
    {
        var (instants, clock, _) = bars.Times!;
        var starts = step.Split(instants.Span, clock)!;
        var firstShown = starts.FindLastIndex(start => start <= bars.FirstShown);
        var ranges = starts.Select((start, i) =>
            (i == firstShown ? bars.FirstShown : start)..(i + 1 < starts.Count ? starts[i + 1] : bars.Count));

        var merge = Of(bars, [.. ranges]);
        var times = starts.ConvertAll(start => step.StartOfStep(instants.Span[start], clock)).ToArray();
        return merge with
        {
            Bars = merge.Bars with { Times = new TimeSequence(times, clock, step), FirstShown = firstShown },
        };
    }

    /// <summary>Merges bars that have no times, in groups of <paramref name="count"/>.</summary>
    public static MergedPriceBars Every(int count, PriceBars bars) => Of(
        bars,
        [
            .. Enumerable.Range(0, ((bars.Count - 1) / count) + 1)
            .Select(i => (i * count)..Math.Min(bars.Count, (i + 1) * count)),
        ]);

    /// <summary>The first open, highest high, lowest low, last close and summed volume of each range.</summary>
    private static MergedPriceBars Of(PriceBars bars, Range[] ranges)
    {
        var count = ranges.Length;
        var (open, high, low, close) =
            (NumberWriter.NaNs(count), NumberWriter.NaNs(count),
                NumberWriter.NaNs(count), NumberWriter.NaNs(count));
        var volume = NumberWriter.NaNs(bars.Volume.IsEmpty ? 0 : count);
        var lastSources = new int[count];
        for (var i = 0; i < count; i++)
        {
            lastSources[i] = ranges[i].End.Value - 1;
            for (var bar = ranges[i].Start.Value; bar < ranges[i].End.Value; bar++)
            {
                if (volume.Length > 0 && double.IsFinite(bars.Volume.Span[bar]))
                {
                    volume[i] = bars.Volume.Span[bar] + (double.IsNaN(volume[i]) ? 0 : volume[i]);
                }

                if (double.IsFinite(bars.Close.Span[bar]))
                {
                    open[i] = double.IsNaN(open[i]) ? bars.Open.Span[bar] : open[i];
                    high[i] = double.MaxNumber(high[i], bars.High.Span[bar]);
                    low[i] = double.MinNumber(low[i], bars.Low.Span[bar]);
                    close[i] = bars.Close.Span[bar];
                    lastSources[i] = bar;
                }
            }
        }

        return new MergedPriceBars(
            new PriceBars { Open = open, High = high, Low = low, Close = close, Volume = volume }, lastSources);
    }
}
