namespace Plotwire.Data;

/// <summary>
/// Finds the numbers in a column that holds durations or flagged figures as text, as a job's own data does and as a
/// dataset may.
/// </summary>
internal static class TextRetyping
{
    private const int RowsToTry = 50;

    /// <summary>The numbers, or null if the column is not such a one or any of its values would be lost.</summary>
    /// <param name="text">The column.</param>
    /// <param name="mayBeLabels">Whether it stands where labels or times of day would.</param>
    public static NumberColumn? AsNumbers(TextColumn text, bool mayBeLabels)
    {
        var sample = TableProfile.Spread(text.Length, RowsToTry).Select(row => text.Values.Span[row])
            .Where(value => value is not null && !MissingMarkers.ReplacesValue(value))
            .ToList();
        if (sample.Count == 0 || !sample.TrueForAll(value => IsNumberLike(value)))
        {
            return null;
        }

        var cells = new CellColumn();
        for (var row = 0; row < text.Length; row++)
        {
            cells.Set(row, text.Values.Span[row]);
        }

        var column = new RawColumn(text.Name, cells, [.. Enumerable.Range(0, text.Length)]);
        var log = new ReadLog();
        var typed = DurationTyping.Fits(column, mayBeLabels) ? DurationTyping.Read(column, log)
            : !mayBeLabels && column.Census is { Footnoted: > 0, Attached: 0, HasCodes: false }
                ? NumberTyping.Read(column, role: null, new FileConventions([column], null, ReadOptions.Default), log)
            : null;
        return column.Faults is null ? typed?.Column as NumberColumn : null;
    }

    private static bool IsNumberLike(ReadOnlySpan<char> text) =>
        NumberText.TryParse(text, out _) || NumberText.TryParse(FootnoteMarks.FigureOf(text), out _)
        || DurationText.Parse(text) is not null;
}
