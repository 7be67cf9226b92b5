namespace Plotwire.Charts;

/// <summary>The columns for a set of series: one x and an optional group. Each y in each group is one series.</summary>
/// <param name="X">The x column, or null to use the row number.</param>
/// <param name="Y">The y columns. If this is empty, the rows at each x are counted.</param>
/// <param name="Y2">The columns on the second y axis.</param>
/// <param name="Group">The column that splits the rows into series.</param>
internal sealed record SeriesColumns(Column? X, List<NumberColumn> Y, List<NumberColumn> Y2, Column? Group)
{
    private const int Sample = 2000;

    /// <summary>Whether the job's group column is used as x, because there is no other x column.</summary>
    public bool XIsGroup { get; init; }

    /// <summary>The columns that each group draws: Y, then Y2. A null entry means the row count.</summary>
    public List<NumberColumn?> Sources => Y.Count == 0 ? [null, .. Y2] : [.. Y, .. Y2];

    /// <summary>
    /// Chooses the columns. By default, x is the first column that labels or orders the rows, and the rest are y.
    /// </summary>
    /// <param name="request">The job.</param>
    /// <param name="countsRows">Whether a table without numbers is drawn by counting its rows.</param>
    public static SeriesColumns Choose(ChartRequest request, bool countsRows = false)
    {
        var choice = request.Columns;
        var (y, y2, group) = (choice.Y, choice.Y2, choice.Group);
        if (request.Recommendation is not null)
        {
            request.RequireSeriesWithinLimit(y.Count + y2.Count, "y");
            return new SeriesColumns(choice.X, y, y2, group);
        }

        Column?[] taken = [.. y, .. y2, group];
        var prefersText = countsRows && request.Spec is not { Time.Interval: not null, Shape.Aggregate: not null };
        var x = choice.X ?? choice.FindByName<Column>("x", taken) ?? GuessX(choice, taken, y.Count > 0, prefersText);

        var groupsOnly = countsRows && GroupsOnly(request);
        if (groupsOnly)
        {
            (x, group) = (group, null);
        }

        var prices = PriceColumns.Find(request.Table);
        group ??= x is TimeColumn time && Repeats(time.Ticks.Span) ? GuessGroup(request, prices) : null;
        var counts = request.Spec.Shape.Aggregate == Aggregation.Count
            || (countsRows && choice.Unused<NumberColumn>([x, .. taken]).Count == 0);
        if (y.Count == 0 && !(counts && x is not null))
        {
            var free = choice.UnusedNumbers([x, .. taken]);

            // On a shared axis, the large volume values would make the price line look flat.
            if (prices?.Volume is { } volume && x is null or TimeColumn && free.Contains(prices.Close))
            {
                free.Remove(volume);
            }

            y = prices is { Open: not null } && free.Contains(prices.Close)
                ? [prices.Close]
                : group is null ? free : [free[0]];
        }

        request.RequireSeriesWithinLimit(y.Count + y2.Count, "y");
        return new SeriesColumns(x, y, y2, group) { XIsGroup = groupsOnly || request.Spec.Columns.XIsGroup };
    }

    /// <summary>
    /// Whether a job with an aggregate and a group, but no x, wants one value per group. It does unless the table has
    /// an x column whose values repeat, such as a month. A record's ID, timestamp or address is not such a column.
    /// </summary>
    public static bool GroupsOnly(ChartRequest request)
    {
        var (spec, choice) = (request.Spec, request.Columns);
        if (spec is not { Columns: { X: null, Group: not null }, Shape.Aggregate: not null })
        {
            return false;
        }

        if (spec.Time.Interval is not null)
        {
            return choice.Group is TimeColumn;
        }

        Column?[] taken = [.. choice.Y, .. choice.Y2, choice.Group];
        var called = choice.FindByName<Column>("x", taken);
        return (called ?? GuessX(choice, taken, choice.Y.Count > 0, prefersText: spec.Type is not null)) switch
        {
            null => true,
            NumberColumn numbers => NameMatcher.Matches(numbers.Name, "id"),
            TimeColumn { Kind: not TimeKind.Date } time => !Repeats(time.Ticks.Span) && IdOf(request) is not null,
            TextColumn text =>
                called is null && IdOf(request) is not null && !SharedCategoryDetector.AreShared(text, request),
            _ => false,
        };
    }

    /// <summary>
    /// How rows with the same x are combined if the job names no y and no aggregate: amounts are summed, and rates and
    /// levels are averaged. Null means that the chart type's default applies.
    /// </summary>
    public Aggregation? DefaultAggregation(NumberColumn column, ChartRequest request) =>
        request.Spec is { Columns: { Y.Count: 0, Value: null }, Type: not (BarChart or PieChart) }
        && request.Recommendation is { CombinesRows: true } or { Kind: ChartKind.Bar }
        && !(request.Recommendation.Kind == ChartKind.Line && request.Spec.GivenOptions.Contains("interval"))
            ? Additivity.IsSummed(column, X) ? Aggregation.Sum : Aggregation.Mean
            : null;

    public bool HasYears(ChartRequest request) =>
        X is NumberColumn && TableColumnRoles.Of(request.Table).IsYear(X);

    /// <summary>Groups the rows by their x value.</summary>
    public RowGroups GroupByX(ChartRequest request, RowSelection rows)
    {
        var slots = RowGroups.Of(X, rows, request, "x");
        var isResampled = X is TimeColumn && request.Spec.Time.Interval is not null;
        return XIsGroup && !isResampled ? slots.WithBlank() : slots;
    }

    /// <summary>Groups the rows by the group column. Without that column, there is one unnamed group.</summary>
    public RowGroups Groups(ChartRequest request, RowSelection rows)
    {
        var groups = Group is null ? RowGroups.One(rows, "") : RowGroups.Of(Group, rows, request, "group").WithBlank();
        request.RequireSeriesWithinLimit((long)groups.Count * Sources.Count, "group");
        return groups.Count > 0 ? groups : throw NoValues(Group!);
    }

    public string NameOf(string group, NumberColumn? column) => PlainText.Label(
        Group is null ? column?.Name ?? "count" : Sources.Count == 1 ? group : $"{group}: {column?.Name ?? "count"}");

    public static ChartException NoValues(Column column) =>
        ChartException.InvalidData("data", $"Column {PlainText.Quote(column.Name)} has no values to draw.");

    /// <summary>The <c>id</c> column, if any. A table with that column holds records, such as orders.</summary>
    private static Column? IdOf(ChartRequest request) => request.Table.Find("id");

    /// <summary>Guesses the column that splits rows with equal times into series, unless they are merged.</summary>
    private static TextColumn? GuessGroup(ChartRequest request, PriceColumns? prices) => request.Spec.Shape switch
    {
        { Aggregates.Count: > 0 } => null,
        { Aggregate: not null } when IdOf(request) is not null => prices?.Symbol,
        _ => prices?.Symbol ?? request.Columns.Unused<TextColumn>().Find(text => CanSplitRows(text, request)),
    };

    /// <summary>Whether a column has few enough names to draw, each in several rows.</summary>
    private static bool CanSplitRows(TextColumn text, ChartRequest request) =>
        DistinctValues.Of(text, request.Rows.Indexes).Count is var names
        && names < request.Spec.Limits.MaxSeries && names * 1.5 <= request.Rows.Count;

    private static Column? GuessX(ColumnChoice choice, Column?[] taken, bool hasY, bool prefersText)
    {
        var labels = choice.Unused<Column>(taken).FindAll(column => column is not NumberColumn);
        if (labels.Count > 0)
        {
            return prefersText ? labels[0] : labels.Find(column => column is TimeColumn) ?? labels[0];
        }

        // If all columns are numbers, the first is x only if it is sorted. Otherwise each column is a series.
        var numbers = choice.Unused<NumberColumn>(taken);
        return numbers.Count >= (hasY ? 1 : 2)
            && (taken[^1] is not null || SortedSearch.IsSorted(numbers[0].Values.Span))
            ? numbers[0]
            : null;
    }

    /// <summary>Whether most xs come more than once, as they do when the rows are several series.</summary>
    private static bool Repeats(ReadOnlySpan<long> xs)
    {
        // The rows of the series may be interleaved, or each series may follow the previous one.
        var sample = xs[..Math.Min(xs.Length, Sample)].ToArray();
        var areInterleaved = sample.Distinct().Count() * 1.5 <= sample.Length;
        return xs.Length >= 4 && (areInterleaved || (xs.Count(xs[0]) > 1 && xs.Count(xs[^1]) > 1));
    }
}
