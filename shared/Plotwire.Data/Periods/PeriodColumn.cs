namespace Plotwire.Data;

/// <summary>Makes a column of times from labels that name periods.</summary>
internal static class PeriodColumn
{
    /// <summary>
    /// Converts the labels to times. A file may mix years, quarters and months in one column, so only the shortest kind
    /// of period that occurs at least twice is used. Other rows get a missing time.
    /// </summary>
    /// <param name="name">The name of the new column.</param>
    /// <param name="labels">Each row's label.</param>
    /// <returns>Null if no label is a period.</returns>
    public static TimeColumn? Of(string name, DistinctValues labels)
    {
        var periods = labels.Names.Select(PeriodText.Parse).ToArray();
        var lengths = periods.OfType<Period>().CountBy(period => period.Length).ToList();
        if (lengths.Count == 0)
        {
            return null;
        }

        var length = lengths.MinBy(kind => (kind.Value < 2, kind.Key)).Key;
        var starts = Array.ConvertAll(
            periods, period => period?.Length == length ? period.Value.Start : TimeColumn.Missing);
        var names = new Dictionary<long, string>();
        foreach (var (level, start) in starts.Index().Where(pair => pair.Item != TimeColumn.Missing))
        {
            names.TryAdd(start, labels.Names[level].Trim());
        }

        var ticks = Array.ConvertAll(labels.Codes, code => code < 0 ? TimeColumn.Missing : starts[code]);
        var keepNames = periods.Any(period => period?.Length == length && period.Value.KeepsName);
        return new TimeColumn(name, ticks, TimeKind.Date) { Periods = new PeriodNames(length, names, keepNames) };
    }
}
