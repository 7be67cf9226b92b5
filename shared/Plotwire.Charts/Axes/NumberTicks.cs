namespace Plotwire.Charts;

/// <summary>Chooses round values to label on a number axis, as many as read comfortably.</summary>
internal sealed class NumberTicks(NumberAxis axis, AxisScale scale, AxisSpace room)
{
    private const int MaxTicks = 200;
    private const int MaxAttempts = 8;

    /// <summary>The preferred distance between labels. The next field is the minimum distance.</summary>
    private readonly float pitch = room.IsHorizontal
        ? room.Page.Space(80)
        : Math.Clamp(room.Length / 7, room.Style.Height * 1.4f, room.Page.Units(room.Length > 480 ? 48 : 42));

    private readonly float minPitch = room.Style.Height * 1.15f;

    private double Size => Math.Max(Math.Abs(scale.Min), Math.Abs(scale.Max));

    public List<AxisTick> Choose()
    {
        if (axis.FixedTicks is { } values)
        {
            return [.. values.Where(scale.Contains).Select(SingleTick)];
        }

        if (!scale.IsLog || scale.Max / scale.Min <= 3)
        {
            return Evenly();
        }

        return axis.Unit is { IsDuration: true } && scale.Max is > 60 and < DurationFormat.MaxSeconds
            ? ByDuration()
            : ByDecade();
    }

    public List<AxisTick> Every(double step)
    {
        var (first, last) = (Math.Ceiling((scale.Min / step) - 1e-9), Math.Floor((scale.Max / step) + 1e-9));
        var format = NumberFormat.For(
            Math.Min(Size, Math.Max(Math.Abs(first), Math.Abs(last)) * step), step, axis.CompactFrom);
        var ticks = new List<AxisTick>();
        for (var i = 0; i <= last - first && i < MaxTicks; i++)
        {
            var value = (first + i) * step;
            if (double.IsFinite(value)
                && (room.IsHorizontal || scale.Map(value) >= room.To + (room.Headroom / 2) - 0.5f))
            {
                ticks.Add(new AxisTick(value, axis.Write(value, format)) { IsBaseline = value == 0 && scale.Min < 0 });
            }
        }

        return ticks;
    }

    private List<AxisTick> Evenly()
    {
        // On a log scale the labels crowd at the high end, so that is where a step is measured.
        var perUnit = scale.IsLog
            ? scale.Max * Math.Log(scale.Max / scale.Min) / Math.Max(1, room.Length) * 0.7
            : ((scale.Max / 2) - (scale.Min / 2)) / Math.Max(1, room.Length) * 2;
        var step = Round(perUnit * pitch);
        var ticks = Every(step);

        for (var share = 0.7; ticks.Count < 3 && share > 0.2; share *= 0.7)
        {
            var finer = Every(Round(perUnit * pitch * share));
            ticks = Fits(finer) ? finer : ticks;
        }

        for (var attempt = 0; !Fits(ticks) && attempt < MaxAttempts; attempt++)
        {
            step = Round(step * 1.1);
            ticks = Every(step);
        }

        // A single tick at zero would not show how tall the bars are, so the maximum is labelled instead.
        return ticks is [{ Value: 0 }] && axis is { FromZero: true, Extent.Max: > 0 }
            ? [SingleTick(axis.Extent.Max)]
            : ticks;
    }

    private double Round(double least)
    {
        // With a smaller step, neighbouring ticks would round to the same double.
        least = Math.Clamp(least, Math.Max(1e-305, Size * 2e-15), 1e308);
        return Math.Min(1e308, axis.RoundStep(least, quarters: least is > 10 and < 1e300));
    }

    private List<AxisTick> ByDecade()
    {
        var (first, last) = (NumberWriter.Exponent(scale.Min), NumberWriter.Exponent(scale.Max));
        var perDecade = room.Length / (Math.Log10(scale.Max) - Math.Log10(scale.Min));
        double[] multiples = (perDecade / pitch) switch
        {
            > 11 => [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8],
            > 5.5 => [1, 1.5, 2, 3, 5, 7],
            > 2.2 => [1, 2, 5],
            > 1.4 => [1, 3],
            _ => [1],
        };

        var stride = (int)Math.Clamp(Math.Ceiling(pitch * 0.7 / perDecade), 1, 1000);
        var ticks = new List<AxisTick>();
        for (var exponent = first; exponent <= last; exponent++)
        {
            var power = NumberWriter.Power(exponent);
            var values = exponent % stride == 0 ? multiples.Select(multiple => multiple * power) : [];
            ticks.AddRange(
                values.Where(value => scale.Contains(value) && (!axis.IsInteger || double.IsInteger(value)))
                    .Select(SingleTick));
        }

        return ticks;
    }

    /// <summary>Round durations on a log scale, each far enough from the one before.</summary>
    private List<AxisTick> ByDuration()
    {
        var ticks = new List<AxisTick>();
        var value = DurationFormat.RoundStep(Math.Max(scale.Min, 1e-9));
        for (; value <= scale.Max; value = DurationFormat.RoundStep(value * 1.1))
        {
            if (ticks.Count == 0 || Math.Abs(scale.Map(value) - scale.Map(ticks[^1].Value)) >= pitch * 0.8f)
            {
                var format = NumberFormat.For(scale.Max, Math.Min(1, value), double.MaxValue);
                ticks.Add(new AxisTick(value, axis.Write(value, format)));
            }
        }

        return ticks;
    }

    /// <summary>A tick that is formatted for its own value, independently of the other ticks.</summary>
    private AxisTick SingleTick(double value)
    {
        var step = NumberWriter.Power(NumberWriter.Exponent(value) - 1);
        return new AxisTick(value, axis.Write(value, NumberFormat.For(value, step, axis.CompactFrom).Trimmed()));
    }

    private bool Fits(List<AxisTick> ticks)
    {
        for (var i = 1; i < ticks.Count; i++)
        {
            var needed = room.IsHorizontal
                ? ((room.Style.Width(ticks[i - 1].Text) + room.Style.Width(ticks[i].Text)) / 2) + room.Style.Size
                : minPitch;
            if (Math.Abs(scale.Map(ticks[i].Value) - scale.Map(ticks[i - 1].Value)) < needed)
            {
                return false;
            }
        }

        return true;
    }
}
