namespace Plotwire.Charts;

/// <summary>Sorts rows by time. When several rows have the same time, the last row is used.</summary>
internal static class RowsByTime
{
    private const int MaxListed = 3;

    /// <summary>The rows that have a time, oldest first.</summary>
    public static RowSelection Sort(RowSelection rows, TimeColumn time, WarningList warnings)
    {
        rows = DropUndated(rows, time, warnings);
        return rows.OrderBy(rows.Instants(time).Span);
    }

    public static RowSelection DropUndated(RowSelection rows, TimeColumn time, WarningList warnings)
    {
        var instants = rows.Instants(time);
        var undated = instants.Span.Count(TimeColumn.Missing);
        if (undated == rows.Count)
        {
            throw ChartException.InvalidData("data", $"Column {PlainText.Quote(time.Name)} has no dates.");
        }

        if (undated == 0)
        {
            return rows;
        }

        var places = Enumerable.Range(0, rows.Count).Where(place => instants.Span[place] == TimeColumn.Missing);
        warnings.Add($"{PlainText.Quote(time.Name)} is missing in {rows.Name(places, undated)}: left out.");
        return rows.Where(place => instants.Span[place] != TimeColumn.Missing);
    }

    /// <summary>Keeps only the last row for each time. The rows must be sorted.</summary>
    public static RowSelection KeepLast(RowSelection rows, TimeColumn time, WarningList warnings)
    {
        var instants = rows.Instants(time);
        var times = instants.Span;
        var repeated = 0;
        for (var place = 1; place < times.Length; place++)
        {
            if (times[place] != times[place - 1])
            {
                continue;
            }

            var count = SortedSearch.CountUpTo(times[(place - 1)..], times[place]);
            if (++repeated <= MaxListed)
            {
                var when = DateFormat.Iso(new DateTime(WallClock.Clamp(time.Ticks.Span[rows[place]])));
                warnings.Add(
                    $"{when} is repeated in {rows.Name(Enumerable.Range(place - 1, count), count)}: the last is used.");
            }

            place += count - 2;
        }

        if (repeated > MaxListed)
        {
            warnings.Add(
                $"{NumberWriter.Count(repeated)} timestamps are repeated in total. "
                + "If the rows are several series, set 'group'.");
        }

        return repeated == 0
            ? rows
            : rows.Where(place => place == rows.Count - 1 || instants.Span[place] != instants.Span[place + 1]);
    }
}
