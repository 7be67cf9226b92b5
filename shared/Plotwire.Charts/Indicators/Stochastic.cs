namespace Plotwire.Charts;

/// <summary>Where the close lies within the recent range (%K), and the simple average of that (%D).</summary>
internal sealed record Stochastic(int Period, int Signal, int Smooth) : Indicator
{
    public override string Label => $"Stochastic {Period}, {Signal}" + (Smooth > 1 ? $", {Smooth}" : "");

    public override int WarmUp => Period + Signal + Smooth;

    public override bool HasPanel => true;

    public override IndicatorResult Compute(PriceBars bars)
    {
        var highs = Rolling(bars.High.Span, sign: 1);
        var lows = Rolling(bars.Low.Span, sign: -1);
        var raw = NumberWriter.NaNs(bars.Count);
        for (var bar = Period - 1; bar < bars.Count; bar++)
        {
            raw[bar] = highs[bar] == lows[bar]
                ? 50
                : (bars.Close.Span[bar] - lows[bar]) / (highs[bar] - lows[bar]) * 100;
        }

        var k = MovingAverages.Simple(raw, Smooth);
        return new IndicatorResult(new(Label, k), new("%D", MovingAverages.Simple(k, Signal))) { Levels = (20, 80) };
    }

    /// <summary>
    /// The highest (or lowest) value of each period, in one pass. The queue holds the values that can still become it.
    /// </summary>
    private double[] Rolling(ReadOnlySpan<double> values, int sign)
    {
        var extremes = new double[values.Length];
        var queue = new int[values.Length];
        var (head, tail) = (0, 0);
        for (var bar = 0; bar < values.Length; bar++)
        {
            while (tail > head && sign * values[queue[tail - 1]] <= sign * values[bar])
            {
                tail--;
            }

            queue[tail++] = bar;
            head += queue[head] <= bar - Period ? 1 : 0;
            extremes[bar] = values[queue[head]];
        }

        return extremes;
    }
}
