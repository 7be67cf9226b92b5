namespace Plotwire.Charts;

/// <summary>
/// Converts instants, which sort and position the rows, into the wall-clock times that label them. Both are counted in
/// <see cref="DateTime.Ticks"/>.
/// </summary>
internal sealed class WallClock
{
    private readonly Func<long, long>? offsetAt;
    private Dictionary<long, long>? firstInstants;

    private WallClock(Func<long, long>? offsetAt, string? name)
    {
        this.offsetAt = offsetAt;
        Name = name;
    }

    /// <summary>The clock of dates and of times in an unknown zone: it shows them as they were written.</summary>
    public static WallClock AsWritten { get; } = new(null, null);

    public static WallClock Utc { get; } = new(null, "UTC");

    /// <summary>The name of the time zone, if the chart should show it.</summary>
    public string? Name { get; }

    public static WallClock In(TimeZoneInfo zone) =>
        new(instant => zone.GetUtcOffset(new DateTime(Clamp(instant), DateTimeKind.Utc)).Ticks, zone.Id);

    /// <summary>The clock that a column's own offsets describe, through changes such as summer time.</summary>
    public static WallClock Of(TimeColumn column, RowSelection rows)
    {
        // Both ends of each run of rows with one offset are recorded, so the rows may come in any order.
        var marks = new List<(long Instant, long Offset)>();
        var ticks = column.Ticks.Span;
        var offsets = column.OffsetMinutes.Span;
        for (var place = 0; place < rows.Count;)
        {
            var offset = offsets[rows[place]];
            var (first, last) = (long.MaxValue, long.MinValue);
            for (; place < rows.Count && offsets[rows[place]] == offset; place++)
            {
                if (ticks[rows[place]] is not TimeColumn.Missing and var wall)
                {
                    (first, last) = (Math.Min(first, wall), Math.Max(last, wall));
                }
            }

            if (first <= last)
            {
                var shift = offset * TimeSpan.TicksPerMinute;
                marks.Add((first - shift, shift));
                marks.Add((last - shift, shift));
            }
        }

        return marks.Count == 0 ? AsWritten : FromOffsets(marks);
    }

    public static long Clamp(long ticks) => Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks);

    public long ToWall(long instant) => Clamp(instant + (offsetAt?.Invoke(instant) ?? 0));

    public long ToInstant(long wall) => offsetAt is null ? wall : wall - offsetAt(wall - offsetAt(wall));

    /// <summary>The first instant at or after a wall-clock time, even one that summer time skips or repeats.</summary>
    public long FirstInstantAt(long wall)
    {
        if (offsetAt is null)
        {
            return wall;
        }

        // Cached, because all rows of a step ask for the same time. A clock with offsets is used by only one job.
        firstInstants ??= [];
        return firstInstants.TryGetValue(wall, out var known) ? known : firstInstants[wall] = FindFirst(wall, offsetAt);
    }

    public DateTime Read(long instant) => new(ToWall(instant));

    private long FindFirst(long wall, Func<long, long> offset)
    {
        const long LongestChange = 2 * TimeSpan.TicksPerHour;
        var instant = ToInstant(wall);
        var shortfall = wall - (instant + offset(instant));
        if (shortfall == 0)
        {
            var earlier = wall - offset(instant - LongestChange);
            return earlier < instant && ToWall(earlier) == wall ? earlier : instant;
        }

        // The clock skipped this time, so search for the instant at which it jumped.
        var (before, after) = (instant + Math.Min(0, shortfall), instant + Math.Max(0, shortfall));
        while (after - before > 1)
        {
            var middle = before + ((after - before) / 2);
            (before, after) = middle + offset(middle) < wall ? (middle, after) : (before, middle);
        }

        return after;
    }

    private static WallClock FromOffsets(List<(long Instant, long Offset)> marks)
    {
        var instants = marks.ConvertAll(mark => mark.Instant).ToArray();
        var offsets = marks.ConvertAll(mark => mark.Offset).ToArray();
        Array.Sort(instants, offsets);
        return new WallClock(instant => offsets[Math.Max(0, SortedSearch.CountUpTo(instants, instant) - 1)], null);
    }
}
