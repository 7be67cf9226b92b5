using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>
/// The role of each column of a table. Roles are inferred from the table alone and never stored, so an old dataset gets
/// the roles of the current rules.
/// </summary>
internal sealed class TableColumnRoles
{
    private const int SampleSize = 2048;

    private static readonly ConditionalWeakTable<Table, TableColumnRoles> Cache = [];

    private readonly Dictionary<Column, ColumnRole> roles = [];
    private readonly List<Column> years = [];
    private readonly Dictionary<DatePart, Column> parts = [];
    private readonly Dictionary<Column, NumberColumn> retyped = [];
    private readonly Dictionary<Column, Lazy<TimeColumn?>> periods = [];

    private TableColumnRoles(Table table)
    {
        Table = table;
        Sample = SpreadIndexes(table.RowCount, SampleSize);
        foreach (var column in table.Columns)
        {
            Classify(column);
        }

        Time = FindTime();
        CorrectRoles();
        var measures = Having(ColumnRole.Measure).Select(column => AsNumbers(column)!).ToList();
        foreach (var (index, measure) in measures.Index())
        {
            if (TotalDetector.PartsOf(measures, index, Sample) is { } summed)
            {
                roles[table.Columns.First(column => AsNumbers(column) == measure)] = roles[measure] = ColumnRole.Total;
                PartsOfTotal = PartsOfTotal.Count > 0 ? PartsOfTotal : [.. measures.Intersect(summed)];
            }
        }

        Measures = measures.FindAll(measure => RoleOf(measure) == ColumnRole.Measure);
    }

    public Table Table { get; }

    /// <summary>Rows spread evenly over the table, or all rows if the table is small.</summary>
    public int[] Sample { get; }

    /// <summary>
    /// The column that orders the rows in time. In order of preference: times (possibly built from periods or date
    /// parts), years, or a date part such as the month.
    /// </summary>
    public Column? Time { get; }

    public IReadOnlyList<NumberColumn> Measures { get; }

    /// <summary>The measures that add up to the first total.</summary>
    public IReadOnlyList<NumberColumn> PartsOfTotal { get; } = [];

    public static TableColumnRoles Of(Table table) => Cache.GetValue(table, key => new TableColumnRoles(key));

    /// <summary>At most <c>most</c> evenly spread indexes, including the first and the last.</summary>
    public static int[] SpreadIndexes(int count, int most) => count <= most
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, most).Select(nth => (int)(nth * (count - 1L) / (most - 1)))];

    /// <summary>The role of one of the table's columns, or of a column that this profile made from them.</summary>
    public ColumnRole RoleOf(Column column) => roles.TryGetValue(column, out var role) ? role
        : column is TimeColumn time ? time.Periods is null ? ColumnRole.Time : ColumnRole.Period
        : column is NumberColumn ? ColumnRole.Measure
        : ColumnRole.Category;

    public bool IsYear(Column column) => years.Contains(column);

    public IEnumerable<Column> Having(params ColumnRole[] wanted) =>
        Table.Columns.Where(column => wanted.Contains(RoleOf(column)));

    /// <summary>A column of numbers, or the numbers in a column that an earlier release stored as text.</summary>
    public NumberColumn? AsNumbers(Column column) => column as NumberColumn ?? retyped.GetValueOrDefault(column);

    /// <summary>Converts a column of periods to times. Rows without such a period have no time.</summary>
    public TimeColumn? AsTimes(Column column) => periods.GetValueOrDefault(column)?.Value;

    private void Classify(Column column)
    {
        var isFirst = Table.Columns.Count > 1 && column == Table.Columns[0];
        if (column is TextColumn spelled
            && TextRetyping.AsNumbers(spelled, isFirst || FollowsDates(column)) is { } read)
        {
            retyped[column] = read;
        }

        var (role, part) = (AsNumbers(column) ?? column) switch
        {
            NumberColumn numbers => NumberRoles.Of(numbers, Sample, isFirst),
            TextColumn text => TextRoles.Of(text, Sample),
            _ => (ColumnRole.Time, null),
        };
        if (column is TextColumn && role == ColumnRole.Period)
        {
            periods[column] = new(() => PeriodColumn.Of(column.Name, DistinctValues.Of(column)));
        }

        roles[column] = role;
        if (part is { } kind and not DatePart.Year)
        {
            parts.TryAdd(kind, column);
        }
    }

    /// <summary>Corrects the roles that conflict with neighbouring columns.</summary>
    private void CorrectRoles()
    {
        // A sorted list starts with its code, and the name follows.
        if (Table.Columns is [NumberColumn first, TextColumn, _, ..] && RoleOf(first) == ColumnRole.Measure
            && Having(ColumnRole.Measure).Count() > 1 && NumberRoles.AreSortedCodes(first, Sample))
        {
            // A column that mostly equals the code is also an identifier.
            foreach (var column in Table.Columns.OfType<NumberColumn>().Where(column => Sample.Count(
                row => column.Values.Span[row] == first.Values.Span[row]) * 2 > Sample.Length))
            {
                roles[column] = ColumnRole.Identifier;
            }
        }

        // If the only other column is a time, numbers that look like codes or flags are the measure.
        if (Time is not null && Table.Columns is [_, NumberColumn only]
            && RoleOf(only) is ColumnRole.Identifier or ColumnRole.Category
            && !NumberRoles.HasIdentifierName(ColumnNameWords.Of(only.Name)))
        {
            roles[only] = ColumnRole.Measure;
        }
    }

    private bool FollowsDates(Column column) =>
        Table.Columns.TakeWhile(other => other != column).LastOrDefault() is TimeColumn { Kind: TimeKind.Date }
        && PriceColumnNames.IsTimeOfDay(ColumnNameWords.Of(column.Name));

    private Column? FindTime()
    {
        years.AddRange(Having(ColumnRole.Period).OfType<NumberColumn>());
        var labels = Having(ColumnRole.Period).OfType<TextColumn>().MinBy(column => AsTimes(column)?.Periods!.Length);
        var named = labels is null ? null : AsTimes(labels);
        var year = years.Find(Varies) ?? years.FirstOrDefault()
            ?? (named?.Periods!.Length == TimeStep.Year ? labels : null);

        // A date that never changes, such as the day of the export, does not order the rows.
        var times = Table.Columns.OfType<TimeColumn>().Prepend(PriceFinder.FindTime(Table)).OfType<TimeColumn>()
            .ToList();
        var dates = times.Find(Varies);
        var time = dates is not null ? DateParts.WithTimeOfDay(dates, parts)
            : named is { Periods.Length: < TimeStep.Year } ? named
            : year is null ? null
            : DateParts.Join(year, parts);
        if (time is null)
        {
            Column?[] others =
                [year == labels ? named : year, times.FirstOrDefault(), .. Having(ColumnRole.DatePart)];
            return others.OfType<Column>().FirstOrDefault(Varies) ?? others.OfType<Column>().FirstOrDefault();
        }

        foreach (var column in years)
        {
            roles[column] = ColumnRole.DatePart;
        }

        return time;
    }

    /// <summary>Whether a column has several values, and has one in at least half of the rows.</summary>
    private bool Varies(Column column) =>
        DistinctValues.Of(column, Sample) is { Count: > 1 } levels && levels.Filled * 2 >= Sample.Length;
}
