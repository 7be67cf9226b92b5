namespace Plotwire.Charts;

/// <summary>Puts the names of months, weekdays, quarters or periods in the order of the calendar.</summary>
internal static class CalendarOrder
{
    /// <summary>The indexes of the names in calendar order, or null if they are not all of one such kind.</summary>
    /// <param name="names">The distinct names.</param>
    /// <param name="nameOfRow">The index of each row's name.</param>
    public static int[]? Of(List<string> names, int[] nameOfRow)
    {
        var indexes = Enumerable.Range(0, names.Count);
        if (names.Count > 1 && CalendarNames.Positions(names) is var (places, cycle))
        {
            var start = Start(places, cycle, nameOfRow);
            return [.. indexes.OrderBy(index => (places[index] - start + cycle) % cycle)];
        }

        var periods = names.Select(PeriodText.Parse).TakeWhile(period => period is not null).ToList();
        return periods.Count == names.Count && periods.DistinctBy(period => period!.Value.Length).Count() == 1
            ? [.. indexes.OrderBy(index => periods[index]!.Value.Start)]
            : null;
    }

    /// <summary>
    /// Finds the name that starts the cycle: a fiscal year may begin in April, and a week on Sunday. If the rows are
    /// mostly in calendar order, the start is the name that least often follows its predecessor in the calendar.
    /// </summary>
    private static int Start(int[] places, int cycle, int[] nameOfRow)
    {
        var reached = new int[cycle + 1];
        var changes = 0;
        for (var row = 1; row < nameOfRow.Length; row++)
        {
            var (from, to) = (places[nameOfRow[row - 1]], places[nameOfRow[row]]);
            changes += from == to ? 0 : 1;
            reached[to] += (from % cycle) + 1 == to ? 1 : 0;
        }

        return reached.Sum() * 4 >= changes * 3 ? places.MinBy(place => (reached[place], place)) : 1;
    }
}
