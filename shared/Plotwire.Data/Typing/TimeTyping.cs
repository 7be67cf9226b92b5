using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>Turns cells into times, and finds the one <see cref="TimeKind"/> that fits them all.</summary>
internal sealed class TimeTyping
{
    private readonly RawColumn column;
    private readonly long[] ticks;
    private readonly bool[] hasKind = new bool[Enum.GetValues<TimeKind>().Length];
    private short[]? offsets;

    private TimeTyping(RawColumn column)
    {
        this.column = column;
        ticks = GC.AllocateUninitializedArray<long>(column.Length);
    }

    /// <summary>Reads a column of dates or times.</summary>
    /// <param name="column">The cells.</param>
    /// <param name="numeric">The time format of its numbers, if it holds mostly numbers.</param>
    /// <param name="clock">A column with the time of day of each date.</param>
    /// <param name="conventions">The conventions of the file's other columns.</param>
    /// <param name="log">The log for warnings about guesses.</param>
    public static TypedColumn Read(
        RawColumn column, NumericTime? numeric, TimeOfDayColumn? clock, FileConventions conventions, ReadLog log)
    {
        var order = DateOrderChoice.Choose(column, conventions, log);
        var typing = new TimeTyping(column);

        // A spreadsheet shows a date as a serial number if the cell has lost its format.
        typing.ReadDates(order, numeric ?? NumericTime.Serial, conventions.GivenOrder == DateOrder.YearMonthDay);
        DateRepairs.Apply(column, typing.ticks, log);
        YearRepairs.Apply(column, typing.ticks, log);

        var format = numeric?.Name
            ?? (column.Statistics.AmbiguousDates > 0 ? DateOrderChoice.Describe(order)
                : column.Statistics.HasNamedMonths ? "named month"
                : DateOrderChoice.Describe(DateOrder.YearMonthDay));
        if (clock is null)
        {
            return new TypedColumn(typing.Finish(log), format, [column]);
        }

        typing.AddTimeOfDay(clock);
        return new TypedColumn(
            typing.Finish(log), $"{format}, with the time of day in '{clock.Cells.Name}'", [column, clock.Cells]);
    }

    [MethodImpl(HotPath.Loop)]
    private void ReadDates(DateOrder order, NumericTime numeric, bool isYearFirst)
    {
        var fault = column.Statistics.AmbiguousDates > 0
            ? $"is not a date in the order {DateOrderChoice.Describe(order)}"
            : "is not a date or time";
        for (var row = 0; row < ticks.Length; row++)
        {
            var cell = column[row];
            if (cell.Form == CellForm.Time)
            {
                Set(row, cell.Bits, IsoTime.KindOf(cell));
            }
            else if (cell.Form == CellForm.Text && TimeScanner.TryParse(column.TextOf(cell), out var time)
                && (isYearFirst && time.MayHaveYearFirst ? time.WithYearFirst() : time).TicksIn(order)
                    is not TimeColumn.Missing and var reading)
            {
                Set(row, reading, time.Kind, time.Offset);
            }
            else if (column.ExactNumberAt(row) is { } number
                && numeric.Read(number) is not TimeColumn.Missing and var instant)
            {
                Set(row, instant, numeric.Kind);
            }
            else
            {
                ticks[row] = TimeColumn.Missing;
                column.Reject(row, fault);
            }
        }
    }

    private void AddTimeOfDay(TimeOfDayColumn clock)
    {
        Array.Clear(hasKind);
        for (var row = 0; row < ticks.Length; row++)
        {
            if (ticks[row] == TimeColumn.Missing)
            {
                continue;
            }

            var date = ticks[row] - (ticks[row] % TimeSpan.TicksPerDay);
            if (clock.TryRead(row, out var time) && Gregorian.IsInRange(date + (2 * TimeSpan.TicksPerDay)) && date > 0)
            {
                Set(row, date + time.TimeOfDay!.Value, time.Kind, time.Offset);
            }
            else
            {
                clock.Cells.Reject(row, "is not a time of day");
                ticks[row] = clock.Cells.InvalidRows?[row] == true ? TimeColumn.Missing : date;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int row, long reading, TimeKind kind, short? offset = null)
    {
        ticks[row] = reading;
        hasKind[(int)kind] = true;
        if (kind == TimeKind.Offset)
        {
            (offsets ??= new short[ticks.Length])[row] = offset!.Value;
        }
    }

    /// <summary>Detects periods such as <c>09:00-10:00</c>: unlike an offset, the end follows the time.</summary>
    private bool OffsetsArePeriodEnds()
    {
        if (offsets is null)
        {
            return false;
        }

        long LengthAt(int row) => (-offsets[row] * TimeSpan.TicksPerMinute) - (ticks[row] % TimeSpan.TicksPerDay);
        var rows = Enumerable.Range(0, ticks.Length).Where(row => ticks[row] != TimeColumn.Missing);
        var first = rows.FirstOrDefault();
        return LengthAt(first) > 0
            && rows.All(row => LengthAt(row) == LengthAt(first))
            && rows.Any(row => offsets[row] != offsets[first]);
    }

    private TimeColumn Finish(ReadLog log)
    {
        if (OffsetsArePeriodEnds())
        {
            log.Warn($"Column '{column.Name}' holds periods such as 09:00-10:00, and each was read as its start.");
            return new TimeColumn(column.Name, ticks, TimeKind.Local);
        }

        var hasZones = hasKind[(int)TimeKind.Utc] || hasKind[(int)TimeKind.Offset];
        var lacksZones = hasKind[(int)TimeKind.Local] || (hasKind[(int)TimeKind.Date] && offsets is not null);
        if (hasZones && !lacksZones)
        {
            return new TimeColumn(column.Name, ticks, offsets is null ? TimeKind.Utc : TimeKind.Offset, offsets);
        }

        if (hasZones)
        {
            log.Warn($"Only some times in column '{column.Name}' have a zone, so all zones were ignored.");
        }

        var times = new TimeColumn(column.Name, ticks, TimeKind.Local);
        return times.HoldsOnlyMidnights() ? times.AsDates() : times;
    }
}
