namespace Plotwire.Data;

/// <summary>
/// Converts a text column of durations or footnoted numbers to numbers. Inline data has such columns, and a stored
/// dataset may too.
/// </summary>
internal static class TextRetyping
{
    private const int RowsToTry = 50;

    /// <summary>The numbers, or null if the column is other text or any value would be lost.</summary>
    /// <param name="text">The column.</param>
    /// <param name="mayBeLabels">Whether the column is where labels or times of day usually are.</param>
    public static NumberColumn? AsNumbers(TextColumn text, bool mayBeLabels)
    {
        var sample = TableColumnRoles.SpreadIndexes(text.Length, RowsToTry).Select(row => text.Values.Span[row])
            .Where(value => value is not null && !MissingMarkers.IsMissingValue(value))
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
            : !mayBeLabels && column.Statistics is { Footnoted: > 0, AttachedMarks: 0, HasCodes: false }
                ? NumberTyping.Read(column, role: null, new FileConventions([column], null, ReadOptions.Default), log)
            : null;
        return column.InvalidRows is null ? typed?.Column as NumberColumn : null;
    }

    private static bool IsNumberLike(ReadOnlySpan<char> text) =>
        ParsedNumberText.TryParse(text, out _) || ParsedNumberText.TryParse(FootnoteMarks.WithoutMarks(text), out _)
        || DurationText.Parse(text) is not null;
}
