namespace Plotwire.Charts;

/// <summary>The rows of one symbol, and what to call it.</summary>
internal sealed record Instrument(string? Name, RowSelection Rows);

/// <summary>Splits a table by symbol, so that prices of different symbols never form one series.</summary>
internal sealed class SymbolSplitter(ChartRequest request, ChartData data)
{
    private readonly DataQuery query = request.Spec.Query;
    private readonly RowSelection all = new(data.Table);

    private TextColumn? Column { get; } =
        PriceColumns.Find(data.Table)?.Symbol
            ?? data.Table.Find("symbol") as TextColumn ?? data.Table.Find("ticker") as TextColumn;

    /// <summary>
    /// The symbols to select rows by, as with a dataset. Empty if each symbol came as a separate table.
    /// </summary>
    private IReadOnlyList<string> Wanted => query.Dataset is not null
        || (request.Data.Count == 1 && query.Symbols.Count > 1)
        ? query.Symbols
        : [];

    /// <summary>
    /// The symbols that the job asks for, or else the one that the table is named after, or else all.
    /// </summary>
    public List<Instrument> Instruments()
    {
        var name = data.Name ?? (query.Symbols.Count > 0 ? query.Symbols[0] : query.Dataset);
        if (Column is null)
        {
            return [new Instrument(Wanted.Count == 1 ? Wanted[0] : name, all)];
        }

        if (Wanted.Count > 0)
        {
            return
            [
                .. Wanted.Select(symbol =>
                    new Instrument(
                        symbol, RowsOf(symbol) is { Count: > 0 } rows ? rows : throw SymbolNotFound(symbol))),
            ];
        }

        var own = request.Data.Count == 1 && query.Symbols.Count == 1 ? query.Symbols[0] : name;
        if (own is not null && RowsOf(own) is { Count: > 0 } named)
        {
            return [new Instrument(own, named)];
        }

        var slots = RowGroups.Of(Column, all, request, "data");
        return slots.Count == 1
            ? [new Instrument(query.Symbols.Count > 0 ? own : Column.Values.Span[0] ?? name, all)]
            : [.. slots.Split(all).Select((rows, slot) => new Instrument(slots.NameOf(slot), rows))];
    }

    /// <summary>The rows of every symbol that the job asks for, or all rows if it picks none.</summary>
    public RowSelection RequestedRows()
    {
        if (Column is null || (query.Symbols.Count == 0 && data.Name is null))
        {
            return all;
        }

        var asked = new HashSet<string>(
            query.Symbols.Count > 0 ? query.Symbols : [data.Name!], StringComparer.OrdinalIgnoreCase);
        var rows = all.Where(row => Column.Values.Span[row] is { } symbol && asked.Contains(symbol));
        return rows.Count > 0 ? rows : Wanted.Count == 0 ? all : throw SymbolNotFound(Wanted[0]);
    }

    private RowSelection RowsOf(string symbol)
    {
        var symbols = Column!.Values.Span;
        var rows = new List<int>();
        for (var row = 0; row < symbols.Length; row++)
        {
            if (symbol.Equals(symbols[row], StringComparison.OrdinalIgnoreCase))
            {
                rows.Add(row);
            }
        }

        return rows.Count == all.Count ? all : new RowSelection(data.Table, [.. rows]);
    }

    private ChartException SymbolNotFound(string symbol) => ChartException.EmptyRange(
        query.SymbolField, $"No row has {PlainText.Quote(symbol)} in column {PlainText.Quote(Column!.Name)}.");
}
