using System.Globalization;
using System.Text.RegularExpressions;

namespace Plotwire.Data;

/// <summary>The names of months, weekdays and quarters, which have an order but no year.</summary>
internal static partial class CalendarNames
{
    private const int MaxNameLength = 16;

    private static readonly Dictionary<string, int> Weekdays = new[]
    {
        "monday mon mo montag lundi lun lunes lunedi segunda segunda-feira seg maandag ma 月曜日 星期一",
        "tuesday tue tues tu dienstag di mardi mar martes martedi terca terca-feira ter dinsdag 火曜日 星期二",
        "wednesday wed we mittwoch mi mercredi mer miercoles mie mercoledi quarta quarta-feira qua woensdag wo 水曜日 星期三",
        "thursday thu thur thurs th donnerstag do jeudi jeu jueves jue giovedi gio quinta quinta-feira qui donderdag "
            + "木曜日 星期四",
        "friday fri fr freitag vendredi ven viernes vie venerdi sexta sexta-feira sex vrijdag vr 金曜日 星期五",
        "saturday sat sa samstag samedi sam sabado sab sabato zaterdag za 土曜日 星期六",
        "sunday sun su sonntag so dimanche dim domingo dom domenica zondag zo 日曜日 星期日",
    }.SelectMany((names, index) => names.Split(' ').Select(name => (name, index + 1))).ToDictionary();

    /// <summary>The number of the month that a name such as <c>Mar</c>, <c>März</c> or <c>3月</c> means.</summary>
    public static int? Month(string name) =>
        name.Length > MaxNameLength ? null
        : TimeWords.TryFind(Fold(name), out var word) && word.Kind == TimeWord.Month ? word.Value
        : NumberIn(NumberedMonth().Match(name));

    /// <summary>The calendar position of each name, if all are months, all weekdays or all quarters.</summary>
    /// <returns>The positions, counted from 1, and the number of positions in a year or week.</returns>
    public static (int[] Places, int Cycle)? Positions(IReadOnlyList<string> names)
    {
        (Func<string, int?> PlaceOf, int Cycle)[] kinds = [(Month, 12), (Weekday, 7), (Quarter, 4)];
        var (placeOf, cycle) = Array.Find(kinds, kind => names.All(name => kind.PlaceOf(name) is not null));
        return cycle == 0 ? null : ([.. names.Select(name => placeOf(name)!.Value)], cycle);
    }

    private static int? Weekday(string name) =>
        name.Length <= MaxNameLength && Weekdays.TryGetValue(Fold(name), out var day) ? day : null;

    private static int? Quarter(string name) => NumberIn(NumberedQuarter().Match(name));

    private static int? NumberIn(Match match) =>
        match.Success ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : null;

    private static string Fold(string name) => string.Concat(name.Trim().TrimEnd('.').Select(ColumnNameWords.Fold));

    [GeneratedRegex("^(1[0-2]|[1-9])[月월]$")]
    private static partial Regex NumberedMonth();

    [GeneratedRegex("^(?:[Qq]|[Qq]tr ?|Quarter |Quartal )([1-4])$")]
    private static partial Regex NumberedQuarter();
}
