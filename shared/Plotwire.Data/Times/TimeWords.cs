namespace Plotwire.Data;

/// <summary>The meaning of a word in a date or time.</summary>
internal enum TimeWord
{
    Month,

    /// <summary>A weekday, an ordinal's ending or a joining word.</summary>
    Filler,

    /// <summary>Follows the year of a date that runs year, month, day.</summary>
    Year,

    /// <summary>Stands before a year that counts from a Japanese era.</summary>
    Era,

    Morning,
    Afternoon,
    Utc,
    Zone,
}

/// <summary>The words of dates and times, in lower case and without accents.</summary>
internal static class TimeWords
{
    private static readonly string[] Months =
    [
        "january jan januar janner janvier janv enero ene janeiro gennaio gen januari",
        "february feb februar fevrier fevr fev febrero fevereiro febbraio februari",
        "march mar marz maerz mrz mars marzo marco maart mrt",
        "april apr avril avr abril abr aprile",
        "may mai mayo maio maggio mag mei",
        "june jun juni juin junio junho giugno giu",
        "july jul juli juillet juil julio julho luglio lug",
        "august aug aout aou agosto ago augustus",
        "september sep sept septembre septiembre setiembre setembro set settembre",
        "october oct oktober okt octobre octubre outubro out ottobre ott",
        "november nov novembre noviembre novembro",
        "december dec dezember dez decembre diciembre dic dezembro dicembre",
    ];

    private const string Fillers =
        "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun "
        + "montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa so "
        + "lundi mardi mercredi jeudi vendredi samedi dimanche lun mer jeu ven sam dim "
        + "lunes martes miercoles jueves viernes sabado domingo mie jue vie sab dom "
        + "segunda terca quarta quinta sexta feira seg ter qua qui sex "
        + "st nd rd th er º t of at de del um uhr 月 日 월 일 "
        // Each of these names several zones, or a zone with two offsets, so the time is kept without a zone.
        + "cst cdt ist bst et ct pt";

    private static readonly (string Names, int Hours)[] Zones =
    [
        ("pst", -8), ("pdt mst", -7), ("mdt", -6), ("est", -5), ("edt", -4), ("brt", -3), ("cet mez", 1),
        ("cest mesz eet", 2), ("eest msk", 3), ("hkt sgt", 8), ("jst kst", 9), ("aest", 10), ("aedt", 11),
    ];

    private static readonly Dictionary<string, (TimeWord, int)>.AlternateLookup<ReadOnlySpan<char>> Words = Index();

    /// <summary>Finds a word. Its value is a month number, an offset in minutes or an era's year zero.</summary>
    public static bool TryFind(ReadOnlySpan<char> word, out (TimeWord Kind, int Value) meaning) =>
        Words.TryGetValue(word, out meaning);

    private static Dictionary<string, (TimeWord, int)>.AlternateLookup<ReadOnlySpan<char>> Index()
    {
        (string Names, TimeWord Kind, int Value)[] entries =
        [
            .. Months.Select((names, index) => (names, TimeWord.Month, index + 1)),
            .. Zones.Select(zone => (zone.Names, TimeWord.Zone, zone.Hours * 60)),
            (Fillers, TimeWord.Filler, 0),
            ("年 년", TimeWord.Year, 0),
            ("令和", TimeWord.Era, 2018),
            ("平成", TimeWord.Era, 1988),
            ("昭和", TimeWord.Era, 1925),
            ("am 上午 午前 오전", TimeWord.Morning, 0),
            ("pm 下午 午後 오후", TimeWord.Afternoon, 0),
            ("z utc gmt", TimeWord.Utc, 0),
        ];
        return entries
            .SelectMany(entry => entry.Names.Split(' ').Select(name => (name, (entry.Kind, entry.Value))))
            .ToDictionary()
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
