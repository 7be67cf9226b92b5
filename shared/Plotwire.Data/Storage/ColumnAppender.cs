namespace Plotwire.Data;

/// <summary>Appends a newer column's values to an older column's.</summary>
internal static class ColumnAppender
{
    /// <summary>Joins two columns and keeps the older name. One of the columns may be null.</summary>
    public static Column Of(Column? older, int olderRows, Column? newer, int newerRows)
    {
        var name = (older ?? newer)!.Name;

        if (older is TextColumn stored && newer is NumberColumn)
        {
            older = TextRetyping.AsNumbers(stored, mayBeLabels: false) ?? older;
        }

        // An empty column has no real type, so it is compatible with any type.
        if (older is not null && newer is not null && older.GetType() != newer.GetType())
        {
            if (newer.IsBlank())
            {
                newer = null;
            }
            else
            {
                older = older.IsBlank() ? null : throw Mismatch(older, newer);
            }
        }

        return (older ?? newer) switch
        {
            NumberColumn => new NumberColumn(
                name, Join((older as NumberColumn)?.Values, (newer as NumberColumn)?.Values, double.NaN))
            {
                Unit = CommonUnit(older as NumberColumn, newer as NumberColumn),
            },
            TextColumn => new TextColumn(
                name, Join((older as TextColumn)?.Values, (newer as TextColumn)?.Values, null)),
            _ => JoinTimes(older as TimeColumn, newer as TimeColumn),
        };

        TimeColumn JoinTimes(TimeColumn? first, TimeColumn? second)
        {
            var kind = CommonKind(first ?? second!, second ?? first!);
            var offsets = kind == TimeKind.Offset ? Join(first?.OffsetMinutes, second?.OffsetMinutes, (short)0) : [];
            return new TimeColumn(name, Join(first?.Ticks, second?.Ticks, TimeColumn.Missing), kind, offsets);
        }

        T[] Join<T>(ReadOnlyMemory<T>? first, ReadOnlyMemory<T>? second, T missing)
        {
            var values = new T[olderRows + newerRows];
            values.AsSpan().Fill(missing);
            first?.CopyTo(values);
            second?.CopyTo(values.AsMemory(olderRows));
            return values;
        }
    }

    /// <summary>The unit that both columns have. An empty column is compatible with any unit.</summary>
    private static ColumnUnit? CommonUnit(NumberColumn? older, NumberColumn? newer) =>
        older?.Unit == newer?.Unit || newer is null || newer.IsBlank() ? older?.Unit
        : older is null || older.IsBlank() ? newer.Unit
        : null;

    private static TimeKind CommonKind(TimeColumn older, TimeColumn newer) => (older.Kind, newer.Kind) switch
    {
        var (first, second) when first == second => first,
        (TimeKind.Utc or TimeKind.Offset, TimeKind.Utc or TimeKind.Offset) => TimeKind.Offset,
        (TimeKind.Date, _) or (_, TimeKind.Date) when older.HoldsOnlyMidnights() && newer.HoldsOnlyMidnights() =>
            TimeKind.Date,
        (TimeKind.Date or TimeKind.Local, TimeKind.Date or TimeKind.Local) => TimeKind.Local,
        _ => throw Mismatch(older, newer),
    };

    private static TableException Mismatch(Column older, Column newer) => TableException.CannotMerge(
        $"Column '{older.Name}' holds {Describe(older)} in the stored table but {Describe(newer)} in the new one.",
        older.Name);

    private static string Describe(Column column) => column switch
    {
        NumberColumn => "numbers",
        TimeColumn { Kind: TimeKind.Date } => "dates",
        TimeColumn { Kind: TimeKind.Local } => "times without a zone",
        TimeColumn => "times with a zone",
        _ => "text",
    };
}
