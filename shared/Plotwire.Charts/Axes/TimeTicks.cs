namespace Plotwire.Charts;

/// <summary>
/// A possible position for a time label, with its local time and the local time just before it, if any.
/// </summary>
internal readonly record struct TimeTickCandidate(double Value, DateTime Time, DateTime? Before);

/// <summary>
/// Chooses time labels, using the shortest calendar interval whose labels fit. Each label names the largest unit that
/// begins at its position, so months read "Nov, Dec, 2018, Feb".
/// </summary>
internal static class TimeTicks
{
    private const int FewMarks = 8;

    /// <summary>Where each step begins, or null if there are more than <paramref name="most"/>.</summary>
    public delegate List<TimeTickCandidate>? StepStarts(Interval step, int most);

    public static List<AxisTick> Choose(
        AxisScale scale,
        AxisSpace room,
        Interval? finest,
        StepStarts boundaries,
        TimeTickCandidate first,
        TimeTickCandidate last)
    {
        var isOneDay = first.Time.Date == last.Time.Date;
        var hasHours = first.Time.TimeOfDay != default || last.Time.TimeOfDay != default;
        var gap = room.Page.Units(32);
        foreach (var step in Interval.Standard)
        {
            var tooFine = step.Ticks < finest?.Ticks || (step.Unit < TimeUnit.Day && finest is null && !hasHours);
            var most = (int)(room.Length / (room.Style.Width(SampleLabel(step)) + gap)) + 1;
            if (tooFine || boundaries(step, most) is not { } marks)
            {
                continue;
            }

            var isCoarseData = step == finest || (finest is null && marks.Count == last.Value + 1);
            var isOneYear = first.Time.Year == last.Time.Year;
            var namesPeriods = finest == Interval.Quarter ? first.Time.Month % 3 == 1 : step == finest;
            AxisTick? NameOf(TimeTickCandidate mark) =>
                step.Unit == TimeUnit.Month && namesPeriods
                    ? NamePeriod(mark, finest!.Value, isOneYear)
                    : Name(mark, step, isOneDay, isCoarseData && marks.Count <= FewMarks);
            var ticks = DropOverlaps(marks.Select(NameOf), scale, room);
            if (ticks.Count >= 2)
            {
                return ticks;
            }

            break;
        }

        var format = isOneDay && hasHours ? TimeFormat(first.Time.Second + last.Time.Second > 0) : "d MMM yyyy";
        return DropOverlaps([Plain(first, format), Plain(last, format)], scale, room);
    }

    private static string SampleLabel(Interval step) => step.Unit switch
    {
        TimeUnit.Millisecond => "00:00:00.000",
        TimeUnit.Second => "00:00:00",
        < TimeUnit.Day => "00:00",
        < TimeUnit.Month => "30 Sep",
        _ => "2000",
    };

    private static string TimeFormat(bool seconds) => seconds ? "HH:mm:ss" : "HH:mm";

    private static AxisTick Plain(TimeTickCandidate mark, string format) =>
        new(mark.Value, DateFormat.Write(mark.Time, format));

    /// <summary>
    /// Labels monthly or quarterly data. January and Q1 keep their names, where daily data would show only the year.
    /// </summary>
    private static AxisTick NamePeriod(TimeTickCandidate mark, Interval period, bool isOneYear)
    {
        var name = period == Interval.Quarter ? $"Q{(mark.Time.Month + 2) / 3}" : DateFormat.Write(mark.Time, "MMM");
        return isOneYear || mark.Before?.Year == mark.Time.Year
            ? new AxisTick(mark.Value, name)
            : new AxisTick(mark.Value, $"{name} {mark.Time.Year}") { IsMajor = true };
    }

    private static AxisTick? Name(TimeTickCandidate mark, Interval step, bool isOneDay, bool inFull)
    {
        var time = mark.Time;
        if (step.Unit < TimeUnit.Day)
        {
            var clock = step.Unit == TimeUnit.Millisecond ? "HH:mm:ss.fff" : TimeFormat(step.Unit == TimeUnit.Second);
            return isOneDay || mark.Before?.Date == time.Date
                ? Plain(mark, clock)
                : Plain(mark, inFull ? "d MMM " + clock : "d MMM") with { IsMajor = true };
        }

        var isNewYear = mark.Before is { } before ? before.Year != time.Year : time.Month == 1;
        if (step.Unit < TimeUnit.Month)
        {
            return isNewYear && mark.Before is not null
                ? Plain(mark, "d MMM yyyy") with { IsMajor = true }
                : Plain(mark, "d MMM");
        }

        // The first bar may be in the middle of a step, so it is labelled only if it is near the start of the step.
        if (mark.Before is null && !inFull && time.Ticks - step.Floor(time.Ticks) > step.Ticks / 6)
        {
            return null;
        }

        return step.Unit == TimeUnit.Year ? Plain(mark, "yyyy")
            : isNewYear && time.Month == 1 ? Plain(mark, "yyyy") with { IsMajor = true }
            : isNewYear ? Plain(mark, "MMM yyyy") with { IsMajor = true }
            : Plain(mark, "MMM");
    }

    /// <summary>
    /// Drops labels that overlap, as after a short trading session. A major label is preferred to a minor one.
    /// </summary>
    private static List<AxisTick> DropOverlaps(IEnumerable<AxisTick?> ticks, AxisScale scale, AxisSpace room)
    {
        var kept = new List<AxisTick>();
        foreach (var tick in ticks.OfType<AxisTick>())
        {
            while (kept.Count > 0 && Collide(kept[^1], tick) && !kept[^1].IsMajor && (tick.IsMajor || kept.Count == 1))
            {
                kept.RemoveAt(kept.Count - 1);
            }

            if (kept.Count == 0 || !Collide(kept[^1], tick))
            {
                kept.Add(tick);
            }
        }

        return kept;

        bool Collide(AxisTick a, AxisTick b)
        {
            var halves = (room.Style.Width(a.Text) + room.Style.Width(b.Text)) / 2;
            return scale.Map(b.Value) - scale.Map(a.Value) < halves + room.Style.Height;
        }
    }
}
