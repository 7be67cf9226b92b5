using System.Collections.Immutable;

namespace Plotwire.Data;

/// <summary>What a rule chooses from: the rows, and the columns by the part that they could play.</summary>
internal sealed record CandidateColumns(TableProfile Profile, ChartHints Hints, int[] Rows)
{
    /// <summary>More lines than this cannot be told apart by colour.</summary>
    private const int ReadableSeries = 8;

    /// <summary>So many lines are all drawn, since leaving out one or two would puzzle more than it helps.</summary>
    private const int MostDrawnWhole = 10;

    /// <summary>What orders the rows in time, if the chart may run along it.</summary>
    public Column? Time { get; init; }

    /// <summary>The columns that could part the rows, with names before codes.</summary>
    public IReadOnlyList<Column> Categories { get; init; } = [];

    public IReadOnlyList<NumberColumn> Measures { get; init; } = [];

    public ImmutableList<ChartNote> Notes { get; init; } = [];

    /// <summary>Whether the table had a column for each period, and was given a row for each.</summary>
    public bool IsUnpivoted { get; init; }

    /// <summary>Whether the job has left every choice open, so that rows and series may be left out.</summary>
    public bool IsOpen => Hints is { Kind: null, NamesColumns: false };

    /// <summary>
    /// Bars of columns that a job names add up the rows of a year or a period, unless it names a group.
    /// </summary>
    public bool MayGuessGroup =>
        Hints is not { Kind: ChartKind.Bar, NamesColumns: true, Group: null } || Time is TimeColumn { Periods: null };

    public int MostSeries => IsOpen ? Math.Min(ReadableSeries, Hints.SeriesLimit) : Hints.SeriesLimit - Hints.Y2.Count;

    /// <summary>How many of so many series to draw.</summary>
    public int SeriesOf(int count) =>
        IsOpen && count <= Math.Min(MostDrawnWhole, Hints.SeriesLimit) ? count : MostSeries;

    public static CandidateColumns Of(Table table, ChartHints hints)
    {
        var profile = TableProfile.Of(table);
        var rows = hints.Rows ?? [.. Enumerable.Range(0, table.RowCount)];
        var mayUnpivot = hints is { NamesColumns: false, Y2.Count: 0, Kind: not ChartKind.Pie };
        List<NumberColumn> unused = [];
        if (mayUnpivot && PeriodHeaders.Unpivot(profile, rows) is var (longForm, periods))
        {
            unused.AddRange(profile.Measures.Except(periods));
            (profile, rows) = (TableProfile.Of(longForm), [.. Enumerable.Range(0, longForm.RowCount)]);
        }

        var fields = new CandidateColumns(profile, hints, rows) { IsUnpivoted = profile.Table != table };
        fields = fields with { Categories = fields.FindCategories(), Measures = MeasureChoice.Candidates(fields) };
        unused.AddRange(fields.IsOpen ? profile.Measures.Except(fields.Measures).Except(hints.Y2) : []);
        return TimeChoice.AddTo(fields.With(MeasureChoice.NotDrawn(unused.FindAll(column => !column.IsBlank()))));
    }

    public DistinctValues LevelsOf(Column column) => DistinctValues.Of(column, Rows);

    public ColumnRole RoleOf(Column column) => Profile.RoleOf(column);

    /// <summary>The column's place in the table. A column that was made from another has its name.</summary>
    public int PlaceOf(Column column) => Profile.Table.Columns.TakeWhile(other => other.Name != column.Name).Count();

    /// <summary>At most so many rows, from all over these.</summary>
    public CandidateColumns Sampled(int most) =>
        this with { Rows = Array.ConvertAll(TableProfile.Spread(Rows.Length, most), place => Rows[place]) };

    /// <summary>Whether the job leaves its type open or asks for this one.</summary>
    public bool Allows(ChartKind kind) => Hints.Kind is null || Hints.Kind == kind;

    public double ValueAt(NumberColumn measure, int place) => measure.Values.Span[Rows[place]];

    public CandidateColumns With(ChartNote? note) => note is null ? this : this with { Notes = Notes.Add(note) };

    /// <summary>Only the rows whose place in <see cref="Rows"/> passes a test.</summary>
    public CandidateColumns Where(Func<int, bool> keeps) => this with { Rows = [.. Rows.Where((_, place) => keeps(place))] };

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
