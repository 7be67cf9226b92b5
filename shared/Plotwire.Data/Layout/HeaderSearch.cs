namespace Plotwire.Data;

/// <summary>Finds the row of column names below any titles, and the first row of data below that.</summary>
internal sealed class HeaderSearch(CellGrid grid, RowShapes shapes)
{
    private const int RowsToSearch = 200;

    /// <summary>The search for the header stops after this many consecutive data rows.</summary>
    private const int MaxDataRows = 5;

    // A row scores one for each name, and one more for each name with a price role. These adjust close scores.
    private const double CommonNameBonus = 0.25;
    private const double NewBlockBonus = 0.5;
    private const double OddWidthPenalty = 0.75;
    private const double CommentPenalty = 1.5;

    private static readonly HashSet<string> CommonNames =
        new("id name label category type item value amount count score year month x y country region".Split(' '),
            StringComparer.OrdinalIgnoreCase);

    private bool IsAllText => shapes.KeyColumn < 0;

    /// <summary>The row that names the columns best, or null if the data has no header.</summary>
    public int? FindHeader()
    {
        int? best = null;
        var bestScore = double.MinValue;
        var dataRun = 0;
        for (var row = 0; row < Math.Min(grid.RowCount, RowsToSearch) && dataRun < MaxDataRows; row++)
        {
            var shape = shapes.Of(row);
            var followsData = dataRun > 0 && !grid.StartsBlock(row);
            if (!CouldBeHeader(row, shape, followsData) || Score(row) <= bestScore)
            {
                dataRun = !shapes.IsSparse(shape) && (shape.IsData || IsAllText) ? dataRun + 1 : 0;
                continue;
            }

            (best, bestScore, dataRun) = (row, Score(row), 0);

            // In a table of only text all rows score alike, so take the first row that is wide enough.
            if (IsAllText && bestScore >= shapes.Width)
            {
                break;
            }
        }

        return IsAllText && best == 0 && RecursBelow() ? null : best;
    }

    /// <summary>Finds the first data row: below the header rows, or below the titles if no header.</summary>
    public int FindData(int? header)
    {
        var first = (header + 1) ?? 0;
        var end = Math.Min(grid.RowCount, first + RowsToSearch);
        for (var row = first; row < end; row++)
        {
            if (!shapes.IsDividerLine(row)
                && !(header is null ? IsTitle(row) : ExtendsHeader(row, isFirst: row == first)))
            {
                return row;
            }
        }

        // No data follows these rows, so treat them as the data, even if they are invalid.
        return first;
    }

    /// <summary>Whether a first-row value is also common in its column, so that it is not a name.</summary>
    private bool RecursBelow()
    {
        var first = grid.TextsOf(0);
        var below = Enumerable.Range(1, Math.Min(grid.RowCount, RowsToSearch) - 1).Select(grid.TextsOf)
            .Where(texts => !texts.SequenceEqual(first))
            .ToList();
        return first.Index().Any(cell => cell.Item.Length > 0
            && below.Count(texts => texts[cell.Index] == cell.Item) > Math.Max(2, below.Count / 5));
    }

    private bool IsTitle(int row)
    {
        var shape = shapes.Of(row);
        return !IsAllText
            && (shapes.IsSparse(shape)
                ? !shape.HasTime || shape.Mismatches > 0
                : shape is { Matches: 0, Mismatches: > 0 });
    }

    /// <summary>Detects a row of units, tickers or notes. A row with only one bad value is data.</summary>
    private bool ExtendsHeader(int row, bool isFirst)
    {
        var shape = shapes.Of(row);
        if (shape.Matches > 0)
        {
            if (row + 1 < grid.RowCount && HoldsOnlyYears(row))
            {
                return true;
            }

            // A note such as "Decimals,4" has a word in the date column, and is next to other notes.
            return shapes.HoldsTimes(0) && !shape.HasTime && shape.Mismatches > 0
                && !grid.TextsOf(row)[0].Any(char.IsDigit)
                && (!isFirst || (row + 1 < grid.RowCount && !shapes.Of(row + 1).HasTime));
        }

        return shape.Mismatches > 1 || (shape is { Mismatches: 1, Labels: 0 } && shapes.Width > 1);
    }

    private bool CouldBeHeader(int row, RowShape shape, bool followsData)
    {
        if (!IsAllText && shape is { Mismatches: 0, Matches: > 0 })
        {
            return HasNumbersForNames(row);
        }

        var (texts, roles) = (grid.TextsOf(row), CountRoles(row));
        var names = NamesOf(row).Count;
        var isWideEnough = names * 2 > shapes.Width || roles > 1 || (names * 2 == shapes.Width && texts[0] == "");
        var isBadData = followsData && roles == 0 && (shape.HasTime || shape.Mismatches < 2);
        var isWords = IsAllText
            || shape.Mismatches > shape.Matches
            || (shape is { Mismatches: > 0, HasTime: false } && (roles > 0 || shape.Mismatches == shape.Matches))
            || (row == 0 && shape is { Matches: 0, Labels: > 0 } && shape.Filled >= shapes.Width)
            || HasNumbersForNames(row);
        return isWords && isWideEnough && !isBadData && !shapes.IsDividerLine(row);
    }

    private double Score(int row)
    {
        var names = NamesOf(row);
        double score = names.Distinct().Count();
        if (!IsAllText)
        {
            // "Code" alone is often a key in a note. A data frame leaves the name of its time column empty.
            score += CountRoles(row) is var roles && (roles > 1 || !names.Exists(IsSymbolName)) ? roles : 0;
            score += names.Exists(CommonNames.Contains) ? CommonNameBonus : 0;
            score += shapes.HoldsTimes(0) && grid.Columns[0][row].IsEmpty ? 1 : 0;
            score -= HasNumbersForNames(row) ? 0 : shapes.Of(row).Matches;
        }

        score += row > 0 && grid.StartsBlock(row) && !grid.StartsBlock(row + 1) ? NewBlockBonus : 0;
        score -= grid.FieldsOf(row) == shapes.Fields ? 0 : OddWidthPenalty;

        // The header may be written as a comment. In that case it is the last comment.
        var first = grid.TextsOf(row)[0];
        var isRemark = first is ['#', _, ..] or [.., ':'] || first.Contains(": ");
        return isRemark ? score - CommentPenalty + (CommonNameBonus * row / RowsToSearch) : score;
    }

    private static bool IsSymbolName(string name) =>
        PriceColumnNames.RoleOf(ColumnNameWords.Of(name))?.Role == PriceRole.Symbol;

    private List<string> NamesOf(int row) =>
        [.. grid.TextsOf(row).Where((text, column) => text.Length > 0 && shapes.IsUsed(column))];

    private int CountRoles(int row) =>
        grid.TextsOf(row).Count(
            text => text.Length > 1 && PriceColumnNames.RoleOf(ColumnNameWords.Of(text)) is not null);

    /// <summary>Whether a row lists the years of a wide table, or a data frame's names 0, 1, 2.</summary>
    private bool HasNumbersForNames(int row)
    {
        if (row + 1 == grid.RowCount || IntegersOf(row) is not { } numbers)
        {
            return false;
        }

        if (numbers is [var only])
        {
            // A single year could be a value, unless the word before it is a common column name.
            return IsYear(only) && CommonNames.Contains(grid.TextsOf(row)[0])
                && IntegersOf(row + 1)?.TrueForAll(IsYear) != true;
        }

        var steps = numbers.Zip(numbers.Skip(1), (first, second) => second - first).ToList();
        if (numbers.TrueForAll(IsYear))
        {
            var isSteady = steps.TrueForAll(step => step * Math.Sign(steps[0]) is > 0 and <= 25);
            return isSteady && IntegersOf(row + 1)?.TrueForAll(IsYear) != true;
        }

        return row == 0 && numbers[0] == 0 && steps.TrueForAll(step => step == 1)
            && (numbers.Count > 3 || grid.Columns[0][row].IsEmpty);
    }

    private static bool IsYear(long number) => number is >= 1800 and <= 2200;

    private static Cell WithoutFootnote(CellColumn column, Cell cell) =>
        cell.Form == CellForm.Text
            && PlainDecimal.Pack(FootnoteMarks.WithoutMarks(column.TextOf(cell))) is { IsNumber: true } figure
            ? figure
            : cell;

    /// <summary>Whether all numbers in a row are years, which then give the date of each column.</summary>
    private bool HoldsOnlyYears(int row) => !shapes.Of(row).HasTime
        && grid.Columns.Select(column => column[row]).Where(cell => cell.IsNumber).ToList() is { Count: > 2 } numbers
        && numbers.TrueForAll(cell => cell.Form == CellForm.Integer && cell.Bits is >= 1900 and <= 2100)
        && !Enumerable.Range(row + 1, Math.Min(MaxDataRows, grid.RowCount - row - 1)).Any(IsNearYears);

    private bool IsNearYears(int row) => grid.Columns.Skip(1).Count(
        column => column[row] is { IsNumber: true, Number: > 1000 and < 4000 }) > 1;

    /// <summary>A row's values from its first number on, if all are whole. Names may follow years.</summary>
    private List<long>? IntegersOf(int row)
    {
        var cells = grid.Columns.Where((_, index) => shapes.HoldsValues(index))
            .Select(column => WithoutFootnote(column, column[row]))
            .SkipWhile(cell => !cell.IsNumber)
            .ToList();
        var years = cells.FindAll(cell => cell.Form == CellForm.Integer && IsYear(cell.Bits));
        if (years.Count > 1 && years.Count == cells.Count(cell => cell.IsNumber))
        {
            cells = years;
        }

        return cells.Count > 0 && cells.TrueForAll(cell => cell.Form == CellForm.Integer)
            ? cells.ConvertAll(cell => cell.Bits)
            : null;
    }
}
