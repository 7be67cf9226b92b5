namespace Plotwire.Data;

/// <summary>Infers each column's type from its cells, and then from its name.</summary>
/// <param name="columns">The table's columns, with their final names.</param>
/// <param name="grid">The grid that the columns came from.</param>
/// <param name="context">The options and the log.</param>
internal sealed class ColumnTyping(List<RawColumn> columns, CellGrid grid, ReadContext context)
{
    /// <summary>The number of cells that must fit a type for each cell that does not.</summary>
    private const int MinFitRatio = 4;
    private const int StrictMinFitRatio = 20;

    private readonly FileConventions conventions = new(columns, grid.Separator, context.Options);
    private readonly bool amongPrices = PriceColumnNames.SuggestsPrices(columns.Select(column => column.Words));
    private readonly List<RawColumn> plainDates = [];

    /// <summary>Whether a few words make a column text. In inline data, "3+" among "1" and "2" is a label.</summary>
    public bool IsStrict { get; init; }

    public List<TypedColumn> Read()
    {
        var numeric = columns.ToDictionary(column => column, NumericTimeOf);
        plainDates.AddRange(columns.Where(column => HoldsPlainDates(column, numeric[column])));
        var (dates, clock) = PairDatesAndTimeOfDay();
        var typed = new List<TypedColumn>();
        foreach (var column in columns.Where(column => column != clock?.Cells))
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            typed.Add(Read(column, numeric[column], column == dates ? clock : null));
            foreach (var source in typed[^1].Sources)
            {
                source.Release();
            }
        }

        return typed;
    }

    private TypedColumn Read(RawColumn column, NumericTime? numeric, TimeOfDayColumn? clock)
    {
        if (IsKeptAsText(column))
        {
            return TextTyping.Read(column, markersAreMissing: false);
        }

        if (numeric is not null || HoldsTimes(column))
        {
            return TimeTyping.Read(column, numeric, clock, conventions, context.Log);
        }

        if (HoldsDurations(column))
        {
            return DurationTyping.Read(column, context.Log);
        }

        var role = amongPrices ? PriceColumnNames.RoleOf(column.Words)?.Role : null;
        if (HoldsNumbers(column, role))
        {
            return NumberTyping.Read(column, role, conventions, context.Log);
        }

        if (column.Statistics.Units.Measures is { Count: > 1 } units
            && column.Statistics.Numbers > column.Statistics.Words)
        {
            context.Log.Warn(
                $"Column '{column.Name}' mixes {string.Join(" and ", units.Take(3))}, so it was read as text.");
        }

        return TextTyping.Read(column, markersAreMissing: !grid.HasNulls);
    }

    private bool HoldsTimes(RawColumn column) =>
        EnoughCellsFit(column.Statistics.Times, column, isExpected: PriceColumnNames.SuggestsTime(column.Words))
        && !(column.Statistics.AmbiguousDates > 0 && PriceColumnNames.SuggestsCodes(column.Words));

    private bool HoldsNumbers(RawColumn column, PriceRole? role)
    {
        var statistics = column.Statistics;
        if (role is >= PriceRole.Open and <= PriceRole.Volume)
        {
            return statistics.Total == 0 || EnoughCellsFit(statistics.Numbers, column, isExpected: true);
        }

        // Keep as text: codes (leading zeros), mixed units (not comparable), and terms such as 3M next to 1Y.
        var isCode = role == PriceRole.Symbol || statistics is { HasCodes: true, HasFractions: false }
            || HoldsGroupedCodes(column);
        var isLabels = statistics.Units.Measures.Count > 1
            || statistics is { HasScaleSuffixes: true, HasFractions: false, Words: > 0 };

        // Among integers, 720p and 65+ may be labels.
        var numbers = statistics.Numbers
            - (IsStrict ? statistics.Footnoted : statistics.HasFractions ? 0 : statistics.AttachedMarks);
        return statistics.Total == 0
            || (!isCode && !isLabels && EnoughCellsFit(numbers, column, isExpected: false) && !LabelsRows(column));
    }

    /// <summary>Whether a first column counts up or down to a label such as <c>4 or more</c> or <c>TTM</c>.</summary>
    private bool LabelsRows(RawColumn column)
    {
        const int MaxLabels = 150;
        if (column != columns[0] || columns.Count == 1 || column.Length > MaxLabels || column.Statistics.HasFractions
            || column.Statistics.Words + column.Statistics.Footnoted == 0)
        {
            return false;
        }

        var numbers = Enumerable.Range(0, column.Length).Select(column.RoughNumberAt).Where(double.IsFinite).ToList();
        var steps = numbers.Zip(numbers.Skip(1), (from, to) => Math.Sign(to - from)).Distinct().ToList();
        return steps is [] or [not 0];
    }

    /// <summary>Inline data keeps durations as text. A chart converts them if it needs numbers.</summary>
    private bool HoldsDurations(RawColumn column) =>
        !IsStrict && !amongPrices
        && DurationTyping.Fits(column, mayBeClock: column == columns[0] || IsBesideDates(column));

    private bool IsBesideDates(RawColumn column) => columns.IndexOf(column) is var place
        && plainDates.Exists(dates => Math.Abs(columns.IndexOf(dates) - place) == 1);

    /// <summary>Under a code or phone name, <c>612 345 678</c> is a code in groups, not a quantity.</summary>
    private static bool HoldsGroupedCodes(RawColumn column)
    {
        const int RowsToTry = 20;
        const int MinLength = 11;
        return (PriceColumnNames.SuggestsCodes(column.Words) || PriceColumnNames.SuggestsPhoneNumbers(column.Words))
            && !column.Statistics.HasFractions
            && Enumerable.Range(0, Math.Min(column.Length, RowsToTry))
                .Any(row => column.TextAt(row) is { Length: >= MinLength } text && text.Contains(' '));
    }

    /// <summary>Whether enough cells fit a type that the other cells can be treated as errors.</summary>
    private bool EnoughCellsFit(int fitting, RawColumn column, bool isExpected)
    {
        var others = column.Statistics.Total - fitting;
        if (fitting == 0 || others == 0)
        {
            return fitting > 0;
        }

        // A price or its date is useless as text, so even a minority of valid cells is enough.
        if (isExpected && amongPrices)
        {
            return fitting >= column.Statistics.Numbers;
        }

        return IsStrict ? fitting >= others * StrictMinFitRatio
            : fitting >= others * MinFitRatio || (fitting > others && (isExpected || others == 1));
    }

    private NumericTime? NumericTimeOf(RawColumn column) =>
        column.Statistics.Numbers > column.Statistics.Times && column.Statistics.Numbers >= column.Statistics.Words
            && !IsKeptAsText(column)
            ? NumericTimeChoice.Choose(column, amongPrices, conventions.GivenOrder, context.Log)
            : null;

    /// <summary>A column of times of day, and the nearest column of plain dates.</summary>
    private (RawColumn? Dates, TimeOfDayColumn? Clock) PairDatesAndTimeOfDay()
    {
        if (plainDates.Count == 0 || (IsStrict && !amongPrices))
        {
            return default;
        }

        var clock = columns.Where(column => !plainDates.Contains(column) && !IsKeptAsText(column))
            .Select(column => TimeOfDayColumn.From(column, amongPrices))
            .FirstOrDefault(clock => clock is not null && !HoldsDurations(clock.Cells));
        if (clock is null)
        {
            return default;
        }

        // If two date columns are equally near, take the one before the time column.
        var place = columns.IndexOf(clock.Cells);
        var dates = plainDates.MinBy(column => Math.Abs(columns.IndexOf(column) - place))!;
        if (!amongPrices && !IsBesideDates(clock.Cells))
        {
            context.Log.Warn($"Column '{clock.Cells.Name}' was joined to '{dates.Name}' as its time of day; set "
                + "text_columns to keep it apart.");
        }

        return (dates, clock);
    }

    private bool HoldsPlainDates(RawColumn column, NumericTime? numeric)
    {
        const int RowsToTry = 20;

        // In a column named "time", 101122 is a time of day, although it is also a valid date.
        return !IsKeptAsText(column)
            && (numeric is null ? HoldsTimes(column) : numeric.Kind != TimeKind.Utc)
            && (numeric is null || !PriceColumnNames.IsTimeOfDay(column.Words))
            && Enumerable.Range(0, Math.Min(column.Length, RowsToTry))
                .All(row => !TimeScanner.TryParse(column.TextAt(row), out var time) || time.TimeOfDay is null or 0);
    }

    private bool IsKeptAsText(RawColumn column) =>
        context.Options.TextColumns.Contains(column.Name, StringComparer.OrdinalIgnoreCase);
}
