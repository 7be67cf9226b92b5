namespace Plotwire.Data;

/// <summary>Assigns price roles to columns by name, and by value when several names match.</summary>
internal static class PriceFinder
{
    /// <summary>Ranks every qualified name after every plain name.</summary>
    private const int QualifiedRank = 1_000;

    public static PriceColumns? Find(Table table)
    {
        var candidates = Candidates(table);

        // The four prices must have the same qualifier, or a 52-week high could be taken for the daily high.
        return candidates
            .Where(candidate => candidate.Role == PriceRole.Close)
            .Select(close => ColumnsForClose(close, candidates, table))
            .FirstOrDefault(prices => prices is not null);
    }

    /// <summary>The close of each ticker or side in a table that has several side by side.</summary>
    public static List<Column> Series(Table table)
    {
        var candidates = Candidates(table);
        return [.. candidates
            .Where(candidate => candidate.Role == PriceRole.Close
                && ColumnsForClose(candidate, candidates, table) is not null)
            .DistinctBy(candidate => candidate.Qualifier)
            .Select(candidate => candidate.Column)];
    }

    /// <summary>The column that best orders the rows of any table.</summary>
    public static TimeColumn? FindTime(Table table) => FindTime(table, Candidates(table));

    public static TextColumn? FindSymbol(Table table) => FindSymbol(Candidates(table));

    private static PriceColumns? ColumnsForClose(RoleCandidate close, List<RoleCandidate> candidates, Table table)
    {
        NumberColumn? Price(PriceRole role) => (NumberColumn?)candidates
            .Find(candidate => candidate.Role == role && candidate.Qualifier == close.Qualifier)?.Column;

        var closes = (NumberColumn)close.Column;
        var prices = new PriceColumns(
            FindTime(table, candidates),
            Price(PriceRole.Open),
            Price(PriceRole.High),
            Price(PriceRole.Low),
            closes,
            FindVolume(candidates, close),
            FindSymbol(candidates));

        var isBars = prices is { Open: not null, High: not null, Low: not null };
        var isSeries = prices.Time is not null && close.Qualifier.Length == 0 && close.Name.Key.Length > 1
            && (!PriceColumnNames.IsAmbiguousClose(close.Name)
                || prices is { High: not null, Low: not null }
                || table.Columns.All(column => prices.RoleOf(column) is not null && !IsQuantity(column)));
        return isBars || isSeries ? prices : null;
    }

    /// <summary>A table with a date, a price and a quantity is more often sales than market data.</summary>
    private static bool IsQuantity(Column column) =>
        ColumnNameWords.Of(column.Name).Key is "quantity" or "qty" or "quantite" or "quantidade" or "cantidad";

    private static TimeColumn? FindTime(Table table, List<RoleCandidate> candidates)
    {
        var times = candidates
            .Where(candidate => candidate.Role == PriceRole.Time)
            .Select(candidate => (TimeColumn)candidate.Column)
            .ToList();

        // If there is both a date and a full time, use the time: the date cannot order the bars within a day.
        var finer = times is [{ Kind: TimeKind.Date } dates, ..] && Repeats(dates.Ticks.Span)
            ? times.Find(time => time.Kind != TimeKind.Date && IsSameDay(time, dates, 0) && IsSameDay(time, dates, ^1))
            : null;
        return finer ?? times.FirstOrDefault() ?? table.Columns.OfType<TimeColumn>().FirstOrDefault();
    }

    /// <summary>Whether a time is within a day of a date, to allow for time zones and night sessions.</summary>
    private static bool IsSameDay(TimeColumn time, TimeColumn dates, Index row) =>
        Math.Abs((double)time.Ticks.Span[row] - dates.Ticks.Span[row]) < 2 * TimeSpan.TicksPerDay;

    private static TextColumn? FindSymbol(List<RoleCandidate> candidates) =>
        (TextColumn?)candidates.Find(candidate => candidate.Role == PriceRole.Symbol)?.Column;

    private static NumberColumn? FindVolume(List<RoleCandidate> candidates, RoleCandidate close)
    {
        var volumes = candidates
            .Where(candidate => candidate.Role == PriceRole.Volume)
            .OrderBy(candidate => candidate.Qualifier != close.Qualifier)
            .Select(candidate => (NumberColumn)candidate.Column)
            .ToList();
        return volumes.Find(volume => HasTrades(volume) && !volumes.Exists(other => IsTurnover(volume, other)))
            ?? volumes.FirstOrDefault();

        bool IsTurnover(NumberColumn volume, NumberColumn other) =>
            volume != other
                && IsProduct(volume.Values.Span, other.Values.Span, ((NumberColumn)close.Column).Values.Span);
    }

    private static bool HasTrades(NumberColumn volume)
    {
        foreach (var value in volume.Values.Span)
        {
            if (value > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether, in the first rows, total is about quantity times price, and not the reverse.</summary>
    private static bool IsProduct(ReadOnlySpan<double> total, ReadOnlySpan<double> quantity, ReadOnlySpan<double> price)
    {
        const int RowsToTry = 50;
        const double Tolerance = 0.1;
        var votes = 0;
        for (var row = 0; row < Math.Min(RowsToTry, total.Length); row++)
        {
            var error = Math.Abs((total[row] / (quantity[row] * price[row])) - 1);
            var reverseError = Math.Abs((quantity[row] / (total[row] * price[row])) - 1);
            if (double.IsFinite(error))
            {
                votes += error < Tolerance && reverseError > Tolerance ? 1 : -1;
            }
        }

        return votes > 0;
    }

    private static bool Repeats(ReadOnlySpan<long> ticks)
    {
        for (var row = 1; row < ticks.Length; row++)
        {
            if (ticks[row] == ticks[row - 1])
            {
                return true;
            }
        }

        return false;
    }

    private static List<RoleCandidate> Candidates(Table table) =>
        [.. table.Columns.Select(ToCandidate).OfType<RoleCandidate>().OrderBy(candidate => candidate.Rank)];

    private static RoleCandidate? ToCandidate(Column column)
    {
        var name = ColumnNameWords.Of(column.Name);
        var candidate = PriceColumnNames.RoleOf(name) is { } plain
            ? new RoleCandidate(column, name, plain.Role, plain.Rank, "")
            : PriceColumnNames.QualifiedRoleOf(name) is var (role, rank, qualifier)
                ? new RoleCandidate(column, name, role, QualifiedRank + rank, qualifier)
            : null;
        var fits = candidate?.Role switch
        {
            PriceRole.Time => column is TimeColumn,
            PriceRole.Symbol => column is TextColumn,
            _ => column is NumberColumn,
        };
        return fits ? candidate : null;
    }

    private sealed record RoleCandidate(
        Column Column, ColumnNameWords Name, PriceRole Role, int Rank, string Qualifier);
}
