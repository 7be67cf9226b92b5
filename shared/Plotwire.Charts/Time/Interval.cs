namespace Plotwire.Charts;

/// <summary>A step of the calendar, such as five minutes or a quarter. Weeks start on Monday.</summary>
internal readonly record struct Interval(int Count, TimeUnit Unit)
{
    private const long TicksPerYear = (long)(365.2425 * TimeSpan.TicksPerDay);

    public static Interval Day => new(1, TimeUnit.Day);

    public static Interval Quarter => new(3, TimeUnit.Month);

    /// <summary>The commonly used intervals, shortest first.</summary>
    public static IReadOnlyList<Interval> Standard { get; } = BuildStandard();

    /// <summary>The length; for months and years, the average.</summary>
    public long Ticks => Count * Unit switch
    {
        TimeUnit.Millisecond => TimeSpan.TicksPerMillisecond,
        TimeUnit.Second => TimeSpan.TicksPerSecond,
        TimeUnit.Minute => TimeSpan.TicksPerMinute,
        TimeUnit.Hour => TimeSpan.TicksPerHour,
        TimeUnit.Day => TimeSpan.TicksPerDay,
        TimeUnit.Week => TimeSpan.TicksPerDay * 7,
        TimeUnit.Month => TicksPerYear / 12,
        _ => TicksPerYear,
    };

    /// <summary>The adjective: "daily", "5-minute".</summary>
    public string Name => (Count, Unit) switch
    {
        (1, TimeUnit.Hour) => "hourly",
        (1, TimeUnit.Day) => "daily",
        (1, TimeUnit.Week) => "weekly",
        (1, TimeUnit.Month) => "monthly",
        (3, TimeUnit.Month) => "quarterly",
        (1, TimeUnit.Year) => "yearly",
        _ => $"{Count}-{Unit.ToString().ToLowerInvariant()}",
    };

    /// <summary>
    /// Whether a step changes length when the clocks change, as days and multi-hour steps do. Other steps keep their
    /// length, so the hour that repeats when summer time ends is two steps.
    /// </summary>
    private bool VariesWithClock =>
        Unit >= TimeUnit.Day || (Ticks > TimeSpan.TicksPerHour && Ticks % TimeSpan.TicksPerHour == 0);

    private int Months => Unit == TimeUnit.Year ? Count * 12 : Count;

    public static Interval Of(TimeStep step) => step switch
    {
        TimeStep.Second => new(1, TimeUnit.Second),
        TimeStep.Minute => new(1, TimeUnit.Minute),
        TimeStep.Hour => new(1, TimeUnit.Hour),
        TimeStep.Day => Day,
        TimeStep.Week => new(1, TimeUnit.Week),
        TimeStep.Month => new(1, TimeUnit.Month),
        TimeStep.Quarter => Quarter,
        TimeStep.HalfYear => new(6, TimeUnit.Month),
        _ => new(1, TimeUnit.Year),
    };

    /// <summary>The regular interval between sorted times, or null if they have none.</summary>
    public static Interval? Between(ReadOnlySpan<long> times)
    {
        const int Sample = 64;
        if (times.Length < 2)
        {
            return null;
        }

        var steps = new long[Math.Min(Sample, times.Length - 1)];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = times[^(i + 1)] - times[^(i + 2)];
        }

        // Nights and weekends only make steps longer, so the lower quartile is used as the typical step.
        Array.Sort(steps);
        var typical = steps[steps.Length / 4];
        foreach (var interval in Standard)
        {
            var slack = interval.Unit >= TimeUnit.Day ? interval.Ticks / 7 : 0;
            if (Math.Abs(typical - interval.Ticks) <= slack)
            {
                return interval;
            }
        }

        return null;
    }

    /// <summary>The start of the step that contains a wall-clock time.</summary>
    public long Floor(long wall)
    {
        if (Unit < TimeUnit.Month)
        {
            // Tick 0 is midnight on a Monday, so days and weeks need no extra alignment.
            return wall - (wall % Ticks);
        }

        var month = MonthOf(wall);
        return StartOf(month - (month % Months));
    }

    /// <summary>The start of the next step after a wall-clock time. It may be after the year 9999.</summary>
    public long Next(long wall)
    {
        if (Unit < TimeUnit.Month)
        {
            return Floor(wall) + Ticks;
        }

        var month = MonthOf(wall);
        return StartOf(month - (month % Months) + Months);
    }

    /// <summary>The index at which each step begins, or null if over <paramref name="most"/> steps.</summary>
    public List<int>? Split(ReadOnlySpan<long> instants, WallClock clock, int most = int.MaxValue)
    {
        var starts = new List<int>();
        for (var at = 0; at < instants.Length;)
        {
            if (starts.Count == most)
            {
                return null;
            }

            starts.Add(at);
            var end = EndOfStep(instants[at], clock);
            at += Math.Max(1, SortedSearch.CountBelow(instants[at..], end));
        }

        return starts;
    }

    /// <summary>The instant at which the step that holds <paramref name="instant"/> begins.</summary>
    public long StartOfStep(long instant, WallClock clock)
    {
        var wall = clock.ToWall(instant);
        return VariesWithClock ? clock.FirstInstantAt(Floor(wall)) : instant - (wall - Floor(wall));
    }

    /// <summary>The instant at which the step after the one that holds <paramref name="instant"/> begins.</summary>
    public long EndOfStep(long instant, WallClock clock) =>
        VariesWithClock ? clock.FirstInstantAt(Next(clock.ToWall(instant))) : StartOfStep(instant, clock) + Ticks;

    private static int MonthOf(long wall)
    {
        var (year, month, _) = new DateTime(WallClock.Clamp(wall));
        return (year * 12) + month - 1;
    }

    private static long StartOf(int month) => (month / 12) switch
    {
        < 1 => 0,
        > 9999 => DateTime.MaxValue.Ticks + 1,
        var year => new DateTime(year, (month % 12) + 1, 1).Ticks,
    };

    private static Interval[] BuildStandard()
    {
        var ladder = new List<Interval>();
        Add(TimeUnit.Millisecond, 1, 2, 5, 10, 20, 50, 100, 200, 500);
        Add(TimeUnit.Second, 1, 2, 5, 10, 15, 30);
        Add(TimeUnit.Minute, 1, 2, 3, 5, 10, 15, 30);
        Add(TimeUnit.Hour, 1, 2, 3, 4, 6, 12);
        Add(TimeUnit.Day, 1, 2);
        Add(TimeUnit.Week, 1, 2);
        Add(TimeUnit.Month, 1, 2, 3, 6);
        Add(TimeUnit.Year, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000);
        return [.. ladder];

        void Add(TimeUnit unit, params ReadOnlySpan<int> counts)
        {
            foreach (var count in counts)
            {
                ladder.Add(new Interval(count, unit));
            }
        }
    }
}
