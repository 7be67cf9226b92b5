using System.Collections.Immutable;

namespace Plotwire.Data;

/// <summary>The input of a rule: the rows, and the columns grouped by their possible roles.</summary>
internal sealed record CandidateColumns(TableColumnRoles Profile, ChartHints Hints, int[] Rows)
{
    /// <summary>More lines than this cannot be told apart by colour.</summary>
    private const int MaxReadableSeries = 8;

    /// <summary>Up to this many lines are all drawn, because omitting one or two would be confusing.</summary>
    private const int MaxSeriesToDrawAll = 10;

    /// <summary>The column that orders the rows in time, if it may be used as the x axis.</summary>
    public Column? Time { get; init; }

    /// <summary>The columns that could group the rows. Name columns come before code columns.</summary>
    public IReadOnlyList<Column> Categories { get; init; } = [];

    public IReadOnlyList<NumberColumn> Measures { get; init; } = [];

    public ImmutableList<ChartNote> Notes { get; init; } = [];

    /// <summary>Whether the table was converted from a column for each period to a row for each.</summary>
    public bool IsUnpivoted { get; init; }

    /// <summary>Whether the job sets no type and no columns, so that rows and series may be left out.</summary>
    public bool IsAutomatic => Hints is { Kind: null, SpecifiesColumns: false };

    /// <summary>False if a bar job names its columns but no group: it sums each year's or period's rows.</summary>
    public bool MayGuessGroup =>
        Hints is not { Kind: ChartKind.Bar, SpecifiesColumns: true, Group: null }
        || Time is TimeColumn { Periods: null };

    public int MaxSeries =>
        IsAutomatic ? Math.Min(MaxReadableSeries, Hints.SeriesLimit) : Hints.SeriesLimit - Hints.Y2.Count;

    /// <summary>The number of series to draw when this many are available.</summary>
    public int SeriesToDraw(int count) =>
        IsAutomatic && count <= Math.Min(MaxSeriesToDrawAll, Hints.SeriesLimit) ? count : MaxSeries;

    public static CandidateColumns Of(Table table, ChartHints hints)
    {
        var profile = TableColumnRoles.Of(table);
        var rows = hints.Rows ?? [.. Enumerable.Range(0, table.RowCount)];
        var mayUnpivot = hints is { SpecifiesColumns: false, Y2.Count: 0, Kind: not ChartKind.Pie };
        List<NumberColumn> unused = [];
        if (mayUnpivot && PeriodHeaders.Unpivot(profile, rows) is var (longForm, periods))
        {
            unused.AddRange(profile.Measures.Except(periods));
            (profile, rows) = (TableColumnRoles.Of(longForm), [.. Enumerable.Range(0, longForm.RowCount)]);
        }

        var fields = new CandidateColumns(profile, hints, rows) { IsUnpivoted = profile.Table != table };
        fields = fields with { Categories = fields.FindCategories(), Measures = MeasureChoice.Candidates(fields) };
        unused.AddRange(fields.IsAutomatic ? profile.Measures.Except(fields.Measures).Except(hints.Y2) : []);
        return TimeChoice.AddTo(fields.With(MeasureChoice.NotDrawn(unused.FindAll(column => !column.IsBlank()))));
    }

    public DistinctValues DistinctValuesOf(Column column) => DistinctValues.Of(column, Rows);

    public ColumnRole RoleOf(Column column) => Profile.RoleOf(column);

    /// <summary>The column's index in the table, by name, since a derived column keeps its source's name.</summary>
    public int IndexOf(Column column) => Profile.Table.Columns.TakeWhile(other => other.Name != column.Name).Count();

    /// <summary>An evenly spread sample of at most this many rows.</summary>
    public CandidateColumns Sampled(int most) =>
        this with { Rows = Array.ConvertAll(TableColumnRoles.SpreadIndexes(Rows.Length, most), place => Rows[place]) };

    /// <summary>Whether the job sets no chart type, or sets this type.</summary>
    public bool Allows(ChartKind kind) => Hints.Kind is null || Hints.Kind == kind;

    public double ValueAt(NumberColumn measure, int place) => measure.Values.Span[Rows[place]];

    public CandidateColumns With(ChartNote? note) => note is null ? this : this with { Notes = Notes.Add(note) };

    /// <summary>Keeps the rows whose index in <see cref="Rows"/> passes a test.</summary>
    public CandidateColumns Where(Func<int, bool> keeps) =>
        this with { Rows = [.. Rows.Where((_, place) => keeps(place))] };

    public Recommendation Recommend(ChartKind kind, string reason) => new(Hints.Kind ?? kind, reason, Profile.Table)
    {
        Rows = Rows.Length == Profile.Table.RowCount ? null : Rows,
        Notes = Notes,
    };

    private List<Column> FindCategories() =>
    [
        .. Profile.Having(ColumnRole.Category, ColumnRole.Identifier, ColumnRole.FreeText)
            .Where(column => column != Hints.X && column != Hints.Group && !Hints.Y.Concat(Hints.Y2).Contains(column))
            .Where(column => !NumberRoles.IsCoordinate(ColumnNameWords.Of(column.Name)))
            .OrderBy(column => (RoleOf(column) != ColumnRole.Category, column is not TextColumn)),
    ];
}
