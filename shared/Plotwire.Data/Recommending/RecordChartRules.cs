using static Plotwire.Data.RecommendationText;

namespace Plotwire.Data;

/// <summary>The rule for records with a time, such as payments, orders and workouts.</summary>
internal static class RecordChartRules
{
    private const int MaxBars = 100;
    private const int MaxPoints = 400;
    private const int MaxGroups = 6;
    private const int MinRowsToCount = 20;

    /// <summary>A table with more measures than this holds measurements, even if one is an amount.</summary>
    private const int MaxRecordMeasures = 6;

    public static Recommendation? OverTime(CandidateColumns fields)
    {
        var main = fields.Measures.Count == 0 ? null : MeasureChoice.Main(fields, prefersAmounts: true);
        if (fields.Time is not { } time || !IsAboutTime(fields, time) || SumsToZero(fields, time, main))
        {
            return null;
        }

        var parts = main is null ? null : MeasureChoice.PartsWith(fields, main);
        var direction = DirectionOf(fields, main);
        var group = fields.Hints.Group ?? direction
            ?? (parts is null && fields.MayGuessGroup ? GroupOf(fields, time) : null);
        fields = TableDimensions.ReduceRecords(fields, main, shown: null);
        var drawn = main is null ? new([], [], null)
            : !fields.IsAutomatic && group is null ? MeasureChoice.All(fields)
            : MeasureChoice.Only(fields, parts ?? (group is null ? WithOpposite(fields, main) : [main]));

        var isSummed = main is null || Additivity.IsSummed(main, time);
        var interval = IntervalChoice.For(fields, time, isSummed ? MaxBars : MaxPoints);
        var isBars = main is null || time is TextColumn
            || (isSummed && group == direction && !fields.Hints.SpecifiesColumns
            && (interval is not null || fields.DistinctValuesOf(time).Count <= MaxBars));

        var marks = isBars ? "Bars" : group is null ? "A line" : $"A line for each {Quote(group)}";
        var what = main is null ? "number of rows" : $"{(isSummed ? "sum" : "mean")} of {List(drawn.Columns)}";
        var step = interval?.ToString().ToLowerInvariant() ?? Quote(time);
        var reason = $"{marks} with the {what} for each {step}, because the rows are records with a time.";
        fields = RowChoice.WithLegendTitle(fields, group).With(drawn.Note);
        return fields.Recommend(isBars ? ChartKind.Bar : ChartKind.Line, reason) with
        {
            X = time,
            Y = drawn.Columns,
            Panels = drawn.Panels,
            Group = group,
            Interval = interval,
            IsStacked = parts is not null && isBars,
            CombinesRows = !fields.Hints.SpecifiesColumns,
        };
    }

    /// <summary>Detects transactions: irregular amounts with descriptions, which a line must not join.</summary>
    public static bool IsLedger(CandidateColumns fields, Column time) =>
        fields.IsAutomatic && time is TimeColumn { Periods: null } times
        && MeasureChoice.Main(fields, prefersAmounts: true) is var main && Additivity.IsAmount(main)
        && fields.Categories.Any(column => DistinctValues.Of(column, fields.Profile.Sample).Count > 1)
        && (!TimeChoice.IsRegular(fields, time) || (Additivity.IsMoney(main)
            && (times.Kind != TimeKind.Date || fields.Rows.Any(row => main.Values.Span[row] < 0))));

    /// <summary>Whether time should be the x axis. A year or month among measurements is rarely the topic.</summary>
    private static bool IsAboutTime(CandidateColumns fields, Column time)
    {
        if (fields.Hints.SpecifiesColumns || fields.Hints.Kind is not null)
        {
            return fields.Measures.Count > 0 || fields.Hints.Kind != ChartKind.Line;
        }

        if (fields.Measures.Count == 0)
        {
            return (fields.Rows.Length >= MinRowsToCount && time is not TextColumn) || fields.Categories.Count == 0;
        }

        var (hasAmount, count) = (fields.Measures.Any(Additivity.IsAmount), fields.Measures.Count);
        var comesFirst = fields.IndexOf(time) < fields.IndexOf(fields.Measures[0]);
        return (comesFirst && fields.RoleOf(time) != ColumnRole.DatePart)
            || (time is TimeColumn ? hasAmount || count <= 2 : hasAmount && count <= MaxRecordMeasures);
    }

    /// <summary>Whether amounts add up to 0 at each time, as the lines of a double-entry journal do.</summary>
    private static bool SumsToZero(CandidateColumns fields, Column time, NumberColumn? amount) =>
        fields is { IsAutomatic: true, Categories.Count: > 0 } && amount is not null
        && fields.Rows.Any(row => amount.Values.Span[row] < 0)
        && fields.DistinctValuesOf(time).Sums(place => fields.ValueAt(amount, place)).All(sum => Math.Abs(sum) < 1e-6);

    /// <summary>The first category with few members, most of which have rows at most of the times.</summary>
    private static Column? GroupOf(CandidateColumns fields, Column time)
    {
        var (times, isNamed) = (fields.DistinctValuesOf(time), fields.Hints.SpecifiesColumns);
        var suitsLines = fields.Measures.Count > 0 && times.Count <= MaxBars && TimeChoice.IsRegular(fields, time);
        if (times.Count * 1.5 > times.Filled || !(isNamed || suitsLines))
        {
            return null;
        }

        var most = fields.MaxSeries / Math.Max(1, fields.Hints.Y.Count);
        bool Fits(DistinctValues members) => members.Count > 1 && members.CountWithBlank <= most
            && members.Count * 2 <= fields.Rows.Length
            && (isNamed || (members.Count <= MaxGroups && IsDense(members)));
        bool IsDense(DistinctValues members) => times.Cross(members).Count >= times.Count * members.Count * 0.95;

        return fields.Categories.Where(column => column is TextColumn && fields.RoleOf(column) == ColumnRole.Category)
            .Take(isNamed ? 1 : 8)
            .FirstOrDefault(column => Fits(fields.DistinctValuesOf(column)));
    }

    /// <summary>The column that says debit or credit, if the amounts are unsigned.</summary>
    private static TextColumn? DirectionOf(CandidateColumns fields, NumberColumn? amount)
    {
        var isUnsigned = fields.IsAutomatic && amount is not null && Additivity.IsMoney(amount)
            && !fields.Rows.Any(row => amount.Values.Span[row] < 0);
        return !isUnsigned ? null : fields.Categories.OfType<TextColumn>().FirstOrDefault(column =>
            fields.DistinctValuesOf(column) is { Count: 2 } sides
            && sides.Names.All(name => ColumnWords.Directions.Is(ColumnNameWords.Of(name))));
    }

    /// <summary>Adds the opposite column: banks put debits and credits in two columns, one filled per row.</summary>
    private static List<NumberColumn> WithOpposite(CandidateColumns fields, NumberColumn main)
    {
        bool IsEmpty(NumberColumn measure, int row) => measure.Values.Span[row] is 0 or double.NaN;
        var opposite = fields.Measures.FirstOrDefault(other => other != main && Additivity.IsAmount(other)
            && Math.Abs(fields.IndexOf(other) - fields.IndexOf(main)) == 1
            && fields.Rows.All(row => IsEmpty(main, row) || IsEmpty(other, row)));
        return [.. fields.Measures.Where(measure => measure == main || measure == opposite)];
    }
}
