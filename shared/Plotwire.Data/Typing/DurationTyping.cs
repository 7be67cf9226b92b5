namespace Plotwire.Data;

/// <summary>Converts a column of durations to seconds. Times of day are not converted.</summary>
internal static class DurationTyping
{
    private const int RowsToTry = 200;

    /// <summary>Six hours. In a column of times of day, most values are rarely before 06:00.</summary>
    private const double MaxTypicalSeconds = 6 * 3600;

    private static readonly WordList DurationWords = new(
        "duration elapsed length pace avg average mean total spent moving lap split finish runtime uptime downtime "
        + "wait hold talk handle sleep asleep slept worked hours hrs minutes engagement *dauer duree duracion duracao "
        + "durata");

    private static readonly WordList TimeOfDayWords = new(
        "wake start started end ended begin stop at from to in out arrival departure sunrise sunset bedtime hour "
        + "timestamp timeofday clock utc local open close created updated uhrzeit heure hora");

    private static readonly WordList Hours = new("hours hrs hh h sleep asleep worked overtime stunden heures horas");

    /// <summary>Whether a column holds durations, judged by its values, or by its name if they are unclear.</summary>
    /// <param name="column">The column.</param>
    /// <param name="mayBeClock">Whether the column is first or next to a date, like a time of day.</param>
    public static bool Fits(RawColumn column, bool mayBeClock)
    {
        if (column.FormatUnit == ColumnUnit.Duration)
        {
            return true;
        }

        var statistics = column.Statistics;
        if (statistics.TimesOfDay + statistics.Words == 0 && !DurationWords.IsIn(column.Words))
        {
            return false;
        }

        var texts = TableColumnRoles.SpreadIndexes(column.Length, RowsToTry)
            .Select(row => column.TextAt(row).ToString())
            .Where(text => text is not ("" or "0") && !MissingMarkers.IsMissingValue(text))
            .ToList();
        var values = texts.Select(text => DurationText.Parse(text)).OfType<DurationText>().ToList();
        if (values.Count == 0 || values.Count < texts.Count * 0.8 || texts.TrueForAll(HasOneUnit))
        {
            return false;
        }

        var isNamedClock = TimeOfDayWords.IsIn(column.Words);
        if (DurationWords.IsIn(column.Words) && !TimeOfDayWords.Ends(column.Words))
        {
            return true;
        }

        // A timetable's times continue past midnight, as in 25:10:00.
        var usual = values.Select(value => value.Seconds).Order().ElementAt(values.Count / 2);
        return !isNamedClock && (values.Exists(value => !value.MayBeTimeOfDay)
            || (!mayBeClock && !values.TrueForAll(value => value.HasTwoParts) && usual < MaxTypicalSeconds
                && values.TrueForAll(value => value.Seconds < 2 * MaxTypicalSeconds)));
    }

    public static TypedColumn Read(RawColumn column, ReadLog log)
    {
        var parsed = new DurationText?[column.Length];
        for (var row = 0; row < parsed.Length; row++)
        {
            parsed[row] = column.TextAt(row) is "0" ? default(DurationText) : DurationText.Parse(column.TextAt(row));
            if (parsed[row] is null)
            {
                column.Reject(row, "is not a duration");
            }
        }

        var isAmbiguous = Array.TrueForAll(parsed, value => value is null or { HasTwoParts: true } or { Seconds: 0 });
        var areHours = isAmbiguous && Hours.IsIn(column.Words);
        if (isAmbiguous && !areHours && !column.Words.Words.Any(word => word is "pace" or "tempo" or "lap" or "min"))
        {
            log.Warn($"Durations such as 7:30 in column '{column.Name}' were read as minutes and seconds. If they "
                + "are hours and minutes, put 'hours' in the column's name.");
        }

        var seconds = Array.ConvertAll(parsed, value => value?.Seconds * (areHours ? 60 : 1) ?? double.NaN);
        return new TypedColumn(
            new NumberColumn(column.Name, seconds) { Unit = ColumnUnit.Duration }, "seconds", [column]);
    }

    /// <summary>A column of <c>5 min</c> and <c>12 min</c> is numbers with a unit, and <c>1d</c> is a label.</summary>
    private static bool HasOneUnit(string text) =>
        text[0] != 'P' && !text.Contains(':') && !text.SkipWhile(sign => !char.IsLetter(sign)).Any(char.IsAsciiDigit);
}
