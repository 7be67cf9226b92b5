namespace Plotwire.Data;

/// <summary>Corrects years that would otherwise be implausibly far in the future.</summary>
internal static class YearRepairs
{
    private const int BuddhistEra = 543;

    /// <summary>From this year on, spreadsheets also put a two-digit year in the 1900s.</summary>
    private const int FirstFutureBirthYear = 2030;

    public static void Apply(RawColumn column, long[] ticks, ReadLog log)
    {
        if (AreAllWithin(ticks, 1940 + BuddhistEra, 2060 + BuddhistEra)
            && MoveBack(ticks, BuddhistEra, fromYear: 1))
        {
            log.Warn($"The years in column '{column.Name}' were read as those of the Buddhist era, in which 2567 "
                + "is 2024; set text_columns if that is wrong.");
        }
        else if (column.Words.Words.Any(word => word is "birth" or "birthdate" or "birthday" or "born" or "dob")
            && AreAllWithin(ticks, 1950, 2049)
            && MoveBack(ticks, 100, FirstFutureBirthYear))
        {
            log.Warn($"The years from 30 to 49 in column '{column.Name}' were read as 19xx, as years of birth.");
        }
    }

    private static bool AreAllWithin(long[] ticks, int firstYear, int lastYear) =>
        Array.TrueForAll(ticks, reading =>
            reading == TimeColumn.Missing || (YearOf(reading) >= firstYear && YearOf(reading) <= lastYear));

    private static bool MoveBack(long[] ticks, int years, int fromYear)
    {
        var hasMoved = false;
        for (var row = 0; row < ticks.Length; row++)
        {
            if (ticks[row] != TimeColumn.Missing && YearOf(ticks[row]) >= fromYear)
            {
                ticks[row] = new DateTime(ticks[row]).AddYears(-years).Ticks;
                hasMoved = true;
            }
        }

        return hasMoved;
    }

    private static int YearOf(long ticks) => new DateTime(ticks).Year;
}
