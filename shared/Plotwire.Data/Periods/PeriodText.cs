using System.Globalization;
using System.Text.RegularExpressions;

namespace Plotwire.Data;

/// <summary>Reads years, fiscal years, half-years, quarters, months and ISO weeks in their usual spellings.</summary>
internal static partial class PeriodText
{
    private const int MaxTextLength = 40;
    private const int FirstYear = 1500;
    private const int LastYear = 2200;

    private static readonly Dictionary<string, char> Symbols = new (char Symbol, string Words)[]
    {
        ('q', "q qtr quarter quartal t tr trim trimestre k kv kvartal kwartaal 季度 四半期 분기"),
        ('h', "h s half hy hj halbjahr sem semester semestre"),
        ('w', "w wk week cw kw woche semaine semana uke vecka u v 周 週"),
        ('m', "m mm month 月 월"),
        ('f', "fy fiscal financial gj 年度"),
        (' ', "y yr year cy jj x of de del st nd rd th er e p r a f to 年 第 年第 년"),
    }.SelectMany(entry => entry.Words.Split(' ').Select(word => (word, entry.Symbol))).ToDictionary();

    private static readonly string[] RomanNumerals = ["i", "ii", "iii", "iv"];

    /// <summary>Parses a period, or returns null if the text is not a period.</summary>
    public static Period? Parse(string text)
    {
        if (text.Length > MaxTextLength || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        var (pattern, numbers) = Scan(text);
        var isFiscal = pattern.Contains('f');
        pattern = pattern.Replace("f", "");

        // The second year of 2023/24 makes it a fiscal year. The World Bank repeats a year: 1960 [YR1960].
        if (TwoYears().Match(pattern) is { Success: true } years)
        {
            var at = pattern.Take(years.Index).Count(HasNumber);
            var (first, second) = (numbers[at], numbers[at + 1]);
            var spansTwo = (first + 1) % 100 == second % 100 && (isFiscal || years.Value[0] == 'Y');
            if (spansTwo || (years.Value == "YY" && first == second))
            {
                isFiscal |= spansTwo;
                pattern = pattern.Remove(years.Index + 1, 1);
                numbers.RemoveAt(at + 1);
            }
        }

        var period = Read(pattern, numbers, isFiscal);
        return isFiscal && period is { } fiscal ? fiscal with { KeepsName = true } : period;
    }

    /// <summary>
    /// In a pattern, Y is a four-digit year, 2 a number of two digits, 1 a number of one, N a month's name and R a
    /// Roman numeral. The letters q, h, w and m are the words for a quarter, a half, a week and a month.
    /// </summary>
    private static Period? Read(string pattern, List<int> numbers, bool isFiscal) => pattern switch
    {
        "Y" => Of(numbers[0], 'y', 1),
        "2" when isFiscal => Of(numbers[0], 'y', 1),
        "YN" when !isFiscal => Of(numbers[0], 'm', numbers[1]),
        "NY" when !isFiscal => Of(numbers[1], 'm', numbers[0]),
        "YR" => Of(numbers[0], 'q', numbers[1]),
        "RY" => Of(numbers[1], 'q', numbers[0]),
        "NNY" => MonthRange(numbers[2], numbers[0], numbers[1]),
        "YNN" => MonthRange(numbers[0], numbers[1], numbers[2]),
        ['Y', var unit, '1' or '2' or 'R'] => Of(numbers[0], unit, numbers[1]),
        ['Y', '1' or '2' or 'R', var unit] => Of(numbers[0], unit, numbers[1]),
        [var unit, '1' or '2' or 'R', 'Y'] => Of(numbers[1], unit, numbers[0]),
        ['1' or '2' or 'R', var unit, 'Y'] => Of(numbers[1], unit, numbers[0]),
        "q12" or "1q2" or "h12" => Of(numbers[1], pattern.Trim('1', '2')[0], numbers[0]),
        "2q1" or "2h1" => Of(numbers[0], pattern[1], numbers[1]),
        _ => null,
    };

    private static Period? Of(int year, char unit, int number)
    {
        year = Gregorian.FullYear(year);
        Period Months(int length, TimeStep step) => new(Gregorian.Date(year, ((number - 1) * length) + 1, 1), step);
        return number < 1 ? null : unit switch
        {
            'y' => Months(12, TimeStep.Year),
            'h' when number <= 2 => Months(6, TimeStep.HalfYear) with { KeepsName = true },
            'q' when number <= 4 => Months(3, TimeStep.Quarter),
            'm' when number <= 12 => Months(1, TimeStep.Month),
            'w' when number <= ISOWeek.GetWeeksInYear(year) =>
                new Period(ISOWeek.ToDateTime(year, number, DayOfWeek.Monday).Ticks, TimeStep.Week, KeepsName: true),
            _ => null,
        };
    }

    /// <summary>A range such as <c>Nov-Jan 2024</c> uses its last month, which is in the given year.</summary>
    private static Period? MonthRange(int year, int first, int last) =>
        first == last ? null : Of(year, 'm', last)!.Value with { KeepsName = true };

    private static bool HasNumber(char symbol) => symbol is 'Y' or '2' or '1' or 'N' or 'R';

    private static (string Pattern, List<int> Numbers) Scan(string text)
    {
        var pattern = "";
        var numbers = new List<int>();
        foreach (var token in Tokens().Matches(string.Concat(text.Select(ColumnNameWords.Fold)))
            .Select(match => match.Value))
        {
            var (symbol, number) = SymbolOf(token);
            pattern += symbol == ' ' ? "" : symbol;
            if (HasNumber(symbol))
            {
                numbers.Add(number);
            }
        }

        return (pattern, numbers);
    }

    private static (char Symbol, int Number) SymbolOf(string token)
    {
        if (token.Length <= 4 && int.TryParse(token, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return token.Length switch
            {
                4 when number is >= FirstYear and <= LastYear => ('Y', number),
                2 => ('2', number),
                1 => ('1', number),
                _ => ('?', 0),
            };
        }

        return Symbols.TryGetValue(token, out var symbol) ? (symbol, 0)
            : CalendarNames.Month(token) is { } month ? ('N', month)
            : Array.IndexOf(RomanNumerals, token) is >= 0 and var index ? ('R', index + 1)
            : ('?', 0);
    }

    /// <summary>Matches numbers, words, and the symbols that never appear in a period.</summary>
    [GeneratedRegex(@"[0-9]+|[\p{L}-[º]]+|[+<>%$€£]")]
    private static partial Regex Tokens();

    [GeneratedRegex("(?:YY|Y2|22)(?![mw]$)")]
    private static partial Regex TwoYears();
}
