namespace Plotwire.Data;

/// <summary>Builds a table from cells. Every format uses these steps.</summary>
internal static class TableBuilder
{
    /// <summary>Finds the table in a file's cells, names and types its columns, and cleans up prices.</summary>
    public static Table FromFile(CellGrid grid, ReadContext context)
    {
        var layout = TableLayout.Find(grid, context);
        var columns = Columns(grid, layout, context);
        ColumnNaming.Complete(columns, layout.HasNames, context);
        var typed = new ColumnTyping(columns, grid, context).Read();
        var table = Finish(typed, layout, grid, context, keepsRows: false);
        context.Report = context.Report with { Source = table };
        return table;
    }

    /// <summary>Types a job's inline data. Keeps the columns and the row order that its author chose.</summary>
    public static Table FromJob(CellGrid grid, ReadContext context)
    {
        var layout = TableLayout.Find(grid, context);
        var columns = Columns(grid, layout, context);
        ColumnNaming.Override(columns, context.Options);
        var typed = new ColumnTyping(columns, grid, context) { IsStrict = true }.Read();
        return Finish(typed, layout, grid, context, keepsRows: true);
    }

    private static List<RawColumn> Columns(CellGrid grid, TableLayout layout, ReadContext context)
    {
        context.Options.CheckShape(layout.Rows.Length, layout.Names.Count);
        return layout.Rows.Length > 0 && layout.Names.Count > 0
            ? [.. layout.Names.Select((name, index) => new RawColumn(name, grid.Column(index), layout.Rows))]
            : throw context.NoUsableRows();
    }

    private static Table Finish(
        List<TypedColumn> typed, TableLayout layout, CellGrid grid, ReadContext context, bool keepsRows)
    {
        var table = new Table(typed.Select(column => column.Column));
        var prices = PriceColumns.Find(table);
        var faults = new BadRowCollector(typed, layout, grid, context.Log);
        if (prices is { Time: not null } && !keepsRows)
        {
            table = PriceRows.CleanAndSort(table, prices, faults, context);
        }
        else
        {
            faults.Report(isRequired: _ => false);
            if (!keepsRows)
            {
                UnreadablePriceFileCheck.ThrowIfUnreadable(table);
            }
        }

        if (table.Columns.All(column => column.IsBlank()))
        {
            throw context.NoUsableRows();
        }

        table = PriceRows.WithDailyDates(table);
        var reports = ColumnReport.Describe(table)
            .Zip(typed, (report, column) => report with { Format = column.Format });
        context.Report = context.Report with { Kind = FileKind.Table, Rows = table.RowCount, Columns = [.. reports] };
        return table;
    }
}
