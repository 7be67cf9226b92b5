namespace Plotwire.Data;

/// <summary>The formats that a file's columns use together, for a column whose own format is ambiguous.</summary>
internal sealed class FileConventions
{
    public FileConventions(IReadOnlyList<RawColumn> columns, char? separator, ReadOptions options)
    {
        var numeric = columns.Select(column => column.Statistics)
            .Where(statistics => statistics.Numbers * 2 > statistics.Total).ToList();
        var (points, commas) = (
            numeric.Sum(statistics => (long)statistics.PointVotes),
            numeric.Sum(statistics => (long)statistics.CommaVotes));
        Mark = options.DecimalMark
            ?? (points > commas ? DecimalMark.Point : commas > points ? DecimalMark.Comma : null);
        UsesSemicolons = separator == ';';
        GivenOrder = options.DateOrder;

        var proven = columns.Select(column => column.Statistics)
            .Where(statistics => statistics.AmbiguousDates * 2 > statistics.Total)
            .Select(statistics => statistics.PossibleOrders())
            .Where(orders => orders.Count == 1)
            .Select(orders => orders[0])
            .Distinct()
            .ToList();
        ProvenOrder = proven.Count == 1 ? proven[0] : null;

        var currencies = numeric.SelectMany(statistics => statistics.Units.Currencies).ToList();
        ConventionalOrder = Mark == DecimalMark.Comma || UsesSemicolons
            || currencies.Exists(sign => sign is "€" or "£" or "₹")
            ? DateOrder.DayMonthYear
            : null;
    }

    /// <summary>The decimal mark that the caller gave, that most numbers need, or that was first guessed.</summary>
    public DecimalMark? Mark { get; set; }

    /// <summary>Spreadsheets use semicolons as separators where the comma is the decimal mark.</summary>
    public bool UsesSemicolons { get; }

    public DateOrder? GivenOrder { get; }

    /// <summary>The only order in which another column's dates are valid.</summary>
    public DateOrder? ProvenOrder { get; }

    /// <summary>The conventional date order in the region that the file seems to come from.</summary>
    public DateOrder? ConventionalOrder { get; }
}
