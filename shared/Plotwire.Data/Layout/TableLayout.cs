namespace Plotwire.Data;

/// <summary>The position of the table in a grid.</summary>
/// <param name="Names">The name of each column, or an empty string.</param>
/// <param name="HasNames">Whether the file gave any names.</param>
/// <param name="Rows">The grid's rows that hold data.</param>
/// <param name="ShortRows">The rows with too few fields, by their index in <paramref name="Rows"/>.</param>
internal sealed record TableLayout(
    IReadOnlyList<string> Names, bool HasNames, int[] Rows, IReadOnlyList<(int Index, string Text)> ShortRows)
{
    public static TableLayout Find(CellGrid grid, ReadContext context)
    {
        if (grid.Names is not null || grid.RowCount == 0)
        {
            return new(grid.Names ?? [], true, [.. Enumerable.Range(0, grid.RowCount)], []);
        }

        var shapes = new RowShapes(grid);
        var search = new HeaderSearch(grid, shapes);
        var given = context.Options.HeaderLine;
        var header = given is { } line ? RowAt(grid, line) : search.FindHeader();
        var start = given == 0 ? 0 : search.FindData(header);
        var next = header is { } top ? NextTableSearch.FindEnd(grid, shapes, top, start, context.Log) : null;
        var end = FooterSearch.FindEnd(grid, shapes, start, next ?? grid.RowCount, context.Log);
        var names = NamesOf(grid, shapes, header, start, context);
        if (given is null)
        {
            WarnOfRowsAbove(grid, shapes, header, start, names, context.Log);
        }

        var body = new BodyRows(grid, shapes, start, end, context.Log);
        body.DropRepeatedHeaders(header);
        var (rows, shortRows) = body.SelectRows(names.Count);
        return new(names, header is not null, rows, shortRows);
    }

    /// <summary>The column names. In delimited text, fields past the header belong to no column.</summary>
    private static List<string> NamesOf(CellGrid grid, RowShapes shapes, int? header, int start, ReadContext context)
    {
        List<string> names = [.. grid.Columns.Select(_ => "")];
        var fields = shapes.Fields;
        if (header is { } row)
        {
            context.Report = context.Report with { HeaderLine = grid.LineOf(row) };
            names = HeaderNames.Read(grid, shapes, row, start, context.Log);
            fields = grid.FieldsOf(row);
            if (shapes.Fields == fields + 1 && shapes.HoldsTimes(0) && shapes.HoldsTimesOfDay(1)
                && HeaderNames.IsTimeName(names[0]) && !HeaderNames.IsTimeName(names[1]))
            {
                // The separator also splits each date from its time of day, but the header has one name for both.
                names = ["date", "time", .. names[1..^1]];
                fields++;
            }
            else if (LacksIndexName(names, fields, shapes))
            {
                names = ["", .. names[..^1]];
                fields++;
                context.Log.Warn("The header has one name fewer than the rows have fields, so the first column was "
                    + "taken for row labels; set columns if that is wrong.");
            }
            else if (shapes.Fields > fields && shapes.IsUsed(shapes.Fields - 1) && HasWholeDecimals(grid, start))
            {
                context.Log.Warn($"The header has {ReadLog.Count(fields, "name")} for {shapes.Fields} fields. They "
                    + "were given to the first columns; set columns if that is wrong.");
                fields = shapes.Fields;
            }
        }

        fields = Math.Max(fields, context.Options.Columns.Count(name => !name.Contains('=')));
        return grid.Separator is null ? names : names[..Math.Min(fields, names.Count)];
    }

    /// <summary>Warns about skipped rows that may be a header or data. Titles need no warning.</summary>
    private static void WarnOfRowsAbove(
        CellGrid grid, RowShapes shapes, int? header, int start, List<string> names, ReadLog log)
    {
        var above = header ?? start;
        if (above > 0 && (header is null || Enumerable.Range(0, above).Any(IsLost)))
        {
            log.Warn($"Left out {ReadLog.Count(above, "row")} above the table, from line {grid.LineOf(0)}: "
                + $"'{ReadLog.Shorten(grid.RowText(0))}'. Set header to the line of the column names, or to none.");
        }

        bool IsLost(int row) => shapes.Of(row) is var shape && !shapes.IsSparse(shape) && !shapes.IsDividerLine(row)
            && (shape is { IsData: true, Mismatches: 0 }
                || (shape.Filled >= Math.Max(2, shapes.Width - 1) && !IsUsed(row)));

        bool IsUsed(int row) =>
            grid.TextsOf(row).Zip(names).Skip(1)
                .All(pair => pair.Second.Contains(pair.First, StringComparison.Ordinal));
    }

    private static int? RowAt(CellGrid grid, int line)
    {
        var row = Enumerable.Range(0, grid.RowCount).FirstOrDefault(row => grid.LineOf(row) >= line, -1);
        return line == 0 ? null
            : row >= 0 ? row
            : throw TableException.InvalidOption($"There is no line {line} with anything on it.", "header");
    }

    /// <summary>Whether a row's extra fields cannot come from splitting numbers such as 1,234.5 or 1,5.</summary>
    private static bool HasWholeDecimals(CellGrid grid, int row)
    {
        var cells = row < grid.RowCount ? grid.Columns.Select(column => column[row]).ToList() : [];
        return cells.Count(cell => cell.Form == CellForm.PointDecimal) > 1
            && !cells.Zip(cells.Skip(1)).Any(pair =>
                pair is ({ Form: CellForm.Integer }, { IsNumber: true, Number: >= 100 and < 1000 }));
    }

    /// <summary>R writes no header field above its row labels, not even an empty one.</summary>
    private static bool LacksIndexName(List<string> names, int fields, RowShapes shapes) =>
        shapes.Fields == fields + 1 && names.Count > fields && shapes.IsUsed(fields)
        && !(HeaderNames.IsTimeName(names[0]) && !shapes.HoldsTimes(1));
}
