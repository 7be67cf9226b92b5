using static Plotwire.Data.Phrases;

namespace Plotwire.Data;

/// <summary>The rules for a table that has a time.</summary>
internal static class TimeRules
{
    /// <summary>Months or weekdays with no more values than this are drawn as bars.</summary>
    private const int MostBarsOfNames = 36;

    private const int MostBars = 100;
    private const int MostPoints = 400;
    private const int MostGroupsOfRecords = 6;

    private static readonly (TimeStep Step, TimeSpan Length)[] Steps =
    [
        (TimeStep.Second, TimeSpan.FromSeconds(1)), (TimeStep.Minute, TimeSpan.FromMinutes(1)),
        (TimeStep.Hour, TimeSpan.FromHours(1)), (TimeStep.Day, TimeSpan.FromDays(1)),
        (TimeStep.Week, TimeSpan.FromDays(7)), (TimeStep.Month, TimeSpan.FromDays(31)),
        (TimeStep.Year, TimeSpan.MaxValue),
    ];

    public static Recommendation? DotForEachEvent(Fields fields)
    {
        if (fields is not { IsOpen: true, Time: TimeColumn { Periods: null } time, Measures.Count: > 0 }
            || fields.Rows.Length <= MostBars || fields.Measures.Any(Additivity.IsAmount)
            || !fields.Categories.OfType<TextColumn>().Any(text => fields.Sampled(1024).LevelsOf(text).Count > MostBars / 2)
            || !ComesOnce(fields, time) || TimeChoice.IsRegular(fields, time))
        {
            return null;
        }

        var drawn = MeasureChoice.Only(fields, MeasureChoice.Main(fields));
        var reason = $"A dot of {List(drawn.Columns)} for each row, because the rows are events at irregular times.";
        return fields.With(drawn.Note).Recommend(ChartKind.Scatter, reason) with { X = time, Y = drawn.Columns };
    }

    public static Recommendation? LineForEachMeasure(Fields fields)
    {
        if (fields is not { Time: { } time, Measures.Count: > 0, Hints.Group: null } || !ComesOnce(fields, time) || IsLedger(fields, time))
        {
            return null;
        }

        if (Interleaved.Find(fields) is { } entity)
        {
            return SeriesRules.ForEachMember(fields, time, [entity], ChartKind.Line);
        }

        var drawn = MeasureChoice.All(fields);
        var isFew = time is TextColumn
            ? fields.Rows.Length * drawn.Columns.Count <= MostBarsOfNames
            : fields is { IsOpen: true, Rows.Length: 1 };
        var kind = isFew ? ChartKind.Bar : ChartKind.Line;
        var panels = drawn.Panels.Count > 0 ? ", in panels since their sizes or units differ" : "";
        var reason = $"{(kind == ChartKind.Bar ? "Bars" : drawn.Columns.Count > 1 ? "Lines" : "A line")} of {List(drawn.Columns)}{panels}, "
            + $"because each time in {Quote(time)} has one row.";
        return RowChoice.WithContext(fields.With(drawn.Note), drawn.Columns[0]).Recommend(kind, reason) with
        {
            X = time,
            Y = drawn.Columns,
            Panels = drawn.Panels,
        };
    }

    public static Recommendation? LineForEachEntity(Fields fields)
    {
        if (fields is not { Time: { } time, Measures.Count: > 0 })
        {
            return null;
        }

        // Countries begin their yearly figures at very different times, but a shop's customers share few days.
        var isYearly = time is NumberColumn or TimeColumn { Periods: not null };
        if (Dimensions.Find(fields, time, leastCoverage: isYearly ? 0.1 : IsLedger(fields, time) ? 0.8 : 0.35) is not { } dimensions)
        {
            return null;
        }

        var isFew = time is TextColumn && fields.Rows.Length <= MostBarsOfNames;
        return SeriesRules.ForEachMember(fields, time, dimensions, isFew ? ChartKind.Bar : ChartKind.Line);
    }

    public static Recommendation? RecordsOverTime(Fields fields)
    {
        if (fields.Time is not { } time || !IsAboutTime(fields, time))
        {
            return null;
        }

        var main = fields.Measures.Count == 0 ? null : MeasureChoice.Main(fields, prefersAmounts: true);
        if (main is not null && fields.IsOpen && fields.Categories.Count > 0 && Cancels(fields, time, main))
        {
            return null;
        }

        var parts = main is null ? null : MeasureChoice.PartsWith(fields, main);
        var direction = DirectionOf(fields, main);
        var group = fields.Hints.Group ?? direction ?? (parts is null ? GroupOf(fields, time) : null);
        fields = Dimensions.ReduceRecords(fields, main, shown: null);
        var drawn = main is null ? new([], [], null)
            : !fields.IsOpen && group is null ? MeasureChoice.All(fields)
            : MeasureChoice.Only(fields, parts ?? (group is null ? WithOpposite(fields, main) : [main]));
        var isSummed = main is null || Additivity.IsSummed(main, time);
        var mayResample = fields.Hints is { NamesColumns: false, HasInterval: false, Kind: null or ChartKind.Bar };
        var interval = mayResample && time is TimeColumn times ? IntervalFor(fields, times, isSummed ? MostBars : MostPoints) : null;
        var isBars = main is null || time is TextColumn || (isSummed && group == direction && !fields.Hints.NamesColumns
            && (interval is not null || fields.LevelsOf(time).Count <= MostBars));
        var what = main is null ? "number of rows" : $"{(isSummed ? "sum" : "mean")} of {List(drawn.Columns)}";
        var reason = $"{(isBars ? "Bars" : group is null ? "A line" : $"A line for each {Quote(group)}")} with the {what} "
            + $"for each {interval?.ToString().ToLowerInvariant() ?? Quote(time)}, because the rows are records with a time.";
        return RowChoice.WithLegendTitle(fields, group).With(drawn.Note).Recommend(isBars ? ChartKind.Bar : ChartKind.Line, reason) with
        {
            X = time,
            Y = drawn.Columns,
            Panels = drawn.Panels,
            Group = group,
            Interval = interval,
            IsStacked = parts is not null && isBars,
            CombinesRows = !fields.Hints.NamesColumns,
        };
    }

    private static bool ComesOnce(Fields fields, Column time)
    {
        // Most long tables are in order, and that can be seen without a set of all their times.
        if (time is TimeColumn times && fields.Rows.Length == times.Length)
        {
            var ticks = times.Ticks.Span;
            var rising = 1;
            while (rising < ticks.Length && ticks[rising] > ticks[rising - 1])
            {
                rising++;
            }

            if (rising == ticks.Length)
            {
                return true;
            }
        }

        var levels = fields.LevelsOf(time);
        return levels.Count >= levels.Filled * 0.97;
    }

    /// <summary>Amounts at irregular times, each with text of its own, are events. A line would join them.</summary>
    private static bool IsLedger(Fields fields, Column time) =>
        fields.IsOpen && time is TimeColumn { Periods: null } times
        && MeasureChoice.Main(fields, prefersAmounts: true) is var main && Additivity.IsAmount(main)
        && fields.Categories.Any(column => Levels.Of(column, fields.Profile.Sample).Count > 1)
        && (!TimeChoice.IsRegular(fields, time) || (Additivity.IsMoney(main)
            && (times.Kind != TimeKind.Date || fields.Rows.Any(row => main.Values.Span[row] < 0))));

    /// <summary>A year or a month among the measurements of a sample is seldom what the table is about.</summary>
    private static bool IsAboutTime(Fields fields, Column time)
    {
        if (fields.Hints.NamesColumns || fields.Hints.Kind is not null)
        {
            return fields.Measures.Count > 0 || fields.Hints.Kind != ChartKind.Line;
        }

        if (fields.Measures.Count == 0)
        {
            return fields.Rows.Length >= 20 && time is not TextColumn || fields.Categories.Count == 0;
        }

        return (fields.Measures.Any(Additivity.IsAmount) && (time is TimeColumn || fields.Measures.Count <= 6))
            || (fields.PlaceOf(time) < fields.PlaceOf(fields.Measures[0]) && fields.RoleOf(time) != ColumnRole.DatePart)
            || (time is TimeColumn && fields.Measures.Count <= 2);
    }

    /// <summary>Whether amounts add up to 0 at each time, as the lines of a double-entry journal do.</summary>
    private static bool Cancels(Fields fields, Column time, NumberColumn amount) =>
        fields.Rows.Any(row => amount.Values.Span[row] < 0)
        && fields.LevelsOf(time).Sums(place => fields.ValueAt(amount, place)).All(sum => Math.Abs(sum) < 1e-6);

    /// <summary>The first category with few members, most of which have rows at most of the times.</summary>
    private static Column? GroupOf(Fields fields, Column time)
    {
        var times = fields.LevelsOf(time);
        var isNamed = fields.Hints.NamesColumns;
        var most = isNamed ? fields.MostSeries / Math.Max(1, fields.Hints.Y.Count) - 1 : Math.Min(MostGroupsOfRecords, fields.MostSeries - 1);
        var isAlone = !isNamed && (fields.Measures.Count == 0 || !TimeChoice.IsRegular(fields, time));
        return isAlone || times.Count * 1.5 > times.Filled ? null : fields.Categories
            .Where(column => column is TextColumn && fields.RoleOf(column) == ColumnRole.Category)
            .Take(isNamed ? 1 : 8)
            .FirstOrDefault(column => fields.LevelsOf(column) is { Count: > 1 } members
                && members.Count <= most && members.Count * 2 <= fields.Rows.Length
                && (isNamed || (times.Count <= MostBars && times.Cross(members).Count >= times.Count * members.Count * 0.95)));
    }

    /// <summary>The column that tells debits from credits, where the amounts have no sign to do it.</summary>
    private static Column? DirectionOf(Fields fields, NumberColumn? amount) =>
        !fields.IsOpen || amount is null || fields.Rows.Any(row => amount.Values.Span[row] < 0) || !Additivity.IsMoney(amount)
            ? null
            : fields.Categories.OfType<TextColumn>().FirstOrDefault(column => fields.LevelsOf(column) is { Count: 2 } sides
                && sides.Names.All(name => ColumnWords.Directions.Is(ColumnName.Of(name))));

    /// <summary>A bank's debits and credits are two columns, of which each row fills one.</summary>
    private static List<NumberColumn> WithOpposite(Fields fields, NumberColumn main)
    {
        bool IsEmpty(NumberColumn measure, int row) => measure.Values.Span[row] is 0 or double.NaN;
        var opposite = fields.Measures.FirstOrDefault(other => other != main && Additivity.IsAmount(other)
            && Math.Abs(fields.PlaceOf(other) - fields.PlaceOf(main)) == 1
            && fields.Rows.All(row => IsEmpty(main, row) || IsEmpty(other, row)));
        return [.. fields.Measures.Where(measure => measure == main || measure == opposite)];
    }

    /// <summary>The shortest step that gives few enough values, or null where the times are such steps already.</summary>
    private static TimeStep? IntervalFor(Fields fields, TimeColumn time, int most)
    {
        var times = TimeChoice.Distinct(fields, time);
        if (times.Length < 2 || time.Periods is not null)
        {
            return null;
        }

        var span = times[^1] - times[0];
        var usualStep = span / (times.Length - 1);
        var isCoarse = usualStep > TimeSpan.TicksPerDay * 6 && times.Length > 2 && NumberRoles.Evenness(times) >= 0.9;
        var areMonths = Array.TrueForAll(times, ticks => ticks >= 0 && new DateTime((long)ticks) is { Day: 1, TimeOfDay.Ticks: 0 });
        return (isCoarse || areMonths) && times.Length <= MostPoints ? null : Steps
            .Where(step => time.Kind != TimeKind.Date || step.Step >= TimeStep.Day)
            .First(step => span / step.Length.Ticks < most && (step.Step >= TimeStep.Day || span / step.Length.Ticks < fields.Rows.Length * 2 || span < TimeSpan.TicksPerDay))
            .Step;
    }
}
