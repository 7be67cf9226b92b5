namespace Plotwire.Data;

/// <summary>Decides whether a number column holds times. A vaguer name needs clearer values.</summary>
internal static class NumericTimeChoice
{
    private const int SampleSize = 200;

    /// <summary>The minimum fraction of values that must be times, if the name suggests times.</summary>
    private const double MinShare = 0.6;

    public static NumericTime? Choose(RawColumn column, bool amongPrices, DateOrder? givenOrder, ReadLog log)
    {
        if (!PriceColumnNames.SuggestsTime(column.Words))
        {
            return ChooseByValuesAlone(column, log);
        }

        var sample = Sample(column);
        List<NumericTime?> schemes = [NumericTime.Compact, NumericTime.CompactHours, EpochOf(sample)];
        if (amongPrices || PriceColumnNames.SuggestsDate(column.Words))
        {
            schemes.Add(NumericTime.Serial);
            schemes.AddRange(NumericTime.DigitDates
                .Where(scheme => givenOrder is null || scheme.Order is null || scheme.Order == givenOrder));
        }

        var fitting = schemes.OfType<NumericTime>()
            .GroupBy(scheme => Share(scheme, sample))
            .Where(equals => equals.Key > MinShare)
            .MaxBy(equals => equals.Key)
            ?.ToList();
        if (fitting is [{ Order: not null } best, { Order: { } other } rival, ..])
        {
            log.Warn($"The dates in column '{column.Name}' may be {best.Name} or {rival.Name}. They were read as "
                + $"{best.Name}; set date_order={DateOrderChoice.OverrideFor(other)} if that is wrong.");
        }

        return fitting?[0];
    }

    /// <summary>Whether an unnamed column holds recent epochs in order, like the index of a series.</summary>
    public static bool IsEpochIndex(RawColumn column)
    {
        const int MinStep = 5;
        var sample = Sample(column);

        // IDs are in order too, but they increase in small steps.
        var isCounter = sample.Count > 1 && Math.Abs(sample[^1] - sample[0]) < (decimal)MinStep * column.Length;
        return IsOrdered(sample) && !isCounter && Share(NumericTime.RecentEpoch, sample) > 0;
    }

    private static NumericTime? ChooseByValuesAlone(RawColumn column, ReadLog log)
    {
        if (!HoldsOnlyCompactDates(column))
        {
            return null;
        }

        if (!IsOrdered(Sample(column)))
        {
            log.Warn($"The eight-digit numbers in column '{column.Name}' were read as dates; set text_columns if they "
                + "are codes.");
        }

        return NumericTime.Compact;
    }

    private static bool IsOrdered(List<decimal> sample) =>
        sample.SequenceEqual(sample.Order()) || sample.SequenceEqual(sample.OrderDescending());

    /// <summary>Other numbers are unlikely to all be valid calendar dates.</summary>
    private static bool HoldsOnlyCompactDates(RawColumn column) =>
        column.ExactNumberAt(0) is >= 1e7m and < 1e8m
        && PriceColumnNames.MayHoldDates(column.Words)
        && Sample(column) is { Count: >= 3 } sample
        && sample.Distinct().Count() > 1
        && Share(NumericTime.Compact, sample) == 1;

    private static NumericTime? EpochOf(List<decimal> sample)
    {
        var epoch = NumericTime.Epoch(sample.Select(Math.Abs).Order().ElementAtOrDefault(sample.Count * 3 / 4));
        return epoch is not null && Share(NumericTime.RecentEpoch, sample) == 1
            ? NumericTime.RecentEpoch with { Name = epoch.Name }
            : epoch;
    }

    private static double Share(NumericTime scheme, List<decimal> sample) =>
        sample.Count(value => scheme.Read(value) != TimeColumn.Missing) / Math.Max(1.0, sample.Count);

    /// <summary>Values spread evenly over the column, including the first and the last.</summary>
    private static List<decimal> Sample(RawColumn column)
    {
        var count = Math.Min(column.Length, SampleSize);
        return [.. Enumerable.Range(0, count)
            .Select(nth => column.ExactNumberAt((int)(nth * (column.Length - 1L) / Math.Max(1, count - 1))))
            .OfType<decimal>()];
    }
}
