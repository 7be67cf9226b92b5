using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>
/// Parses a date or a time in any common format. It collects numbers and words from left to right, then checks whether
/// they form a date, so it needs no list of formats. <see cref="DateTime.Parse(string)"/> would need the culture and
/// its ICU data, and would guess the date order separately for each cell.
/// </summary>
internal ref struct TimeScanner
{
    private const int MaxLength = 80;
    private const int TaiwaneseEra = 1911;

    private readonly ReadOnlySpan<char> text;
    private int at;
    private ParsedTimeText time;
    private ScannedNumbers numbers;
    private int count;
    private int month;
    private int era;
    private bool isYearFirst;
    private TimeWord? halfOfDay;

    private TimeScanner(ReadOnlySpan<char> text) => this.text = text;

    private readonly char Next => at < text.Length ? text[at] : '\0';

    public static bool TryParse(ReadOnlySpan<char> source, out ParsedTimeText time)
    {
        // Brokers write "date as of effective date". Keep the first date.
        time = default;
        source = source.Length > 20 && source.IndexOf(" as of ") is > 0 and var end ? source[..end] : source;
        if (source.Length is < 4 or > MaxLength)
        {
            return false;
        }

        if (source[0] == '/')
        {
            return MicrosoftJsonDate.TryParse(source, out time);
        }

        Span<char> folded = stackalloc char[source.Length];
        for (var i = 0; i < source.Length; i++)
        {
            folded[i] = ColumnNameWords.Fold(source[i]);
        }

        var scanner = new TimeScanner(folded);
        var isTime = scanner.Scan() && scanner.FinishTimeOfDay() && scanner.FinishDate();
        time = scanner.time;
        return isTime;
    }

    private bool Scan()
    {
        while (at < text.Length)
        {
            var isKnown = Next switch
            {
                >= '0' and <= '9' => ScanNumber(),
                '-' or '–' or '~' when IsEndOfPeriod() => Skip(text.Length - at),
                '+' or '-' or '−' when time.TimeOfDay is not null && (time.Offset is null || time.IsUtc) =>
                    ScanOffset(),
                ';' when count == 3 && time.TimeOfDay is null && text.Length == at + ";093000".Length => Skip(1),
                '(' or '[' => SkipBrackets(),
                ' ' or '-' or '/' or '.' or ',' or '\'' or '_' => Skip(1),
                _ => ScanWord(),
            };
            if (!isKnown)
            {
                return false;
            }
        }

        return true;
    }

    private bool ScanNumber()
    {
        var (value, digits) = ReadDigits();
        var hasDate = count == 3 || (count == 2 && month > 0);
        if (hasDate && time.TimeOfDay is null && digits is 4 or 6)
        {
            var (hourAndMinute, second) = digits == 6 ? Math.DivRem(value, 100) : (value, 0);
            return SetTimeOfDay(hourAndMinute / 100, hourAndMinute % 100, second);
        }

        if (hasDate && time.TimeOfDay is null && digits == "093000123".Length)
        {
            var isClock = SetTimeOfDay(value / 10_000_000, value / 100_000 % 100, value / 1_000 % 100);
            time.TimeOfDay += value % 1_000 * TimeSpan.TicksPerMillisecond;
            return isClock;
        }

        // A colon right after a complete date only separates it from the time, as in a web server's log.
        if (digits <= 2 && (Next is ':' or '时' or '時' || (hasDate && Next is 'h' or '.')))
        {
            return ScanTimeOfDay(value);
        }

        if (hasDate)
        {
            return digits <= 2 && text[at..].TrimStart() is ['a' or 'p', ..] && SetTimeOfDay(value, 0, 0);
        }

        if (digits == 8 && count == 0)
        {
            (numbers[0], numbers[1], numbers[2]) =
                (new(value / 10_000, 4, '-'), new(value / 100 % 100, 2, '-'), new(value % 100, 2, ' '));
            count = 3;
            return true;
        }

        numbers[count++] = new ScannedNumber(value, digits, Next);
        return digits <= 4 && Skip(Next == ':' || (Next == 'm' && count == 1 && text.Length == at + 3) ? 1 : 0);
    }

    private bool ScanTimeOfDay(int hour)
    {
        var separator = text[at++];
        var (minute, digits) = ReadDigits();
        var second = 0;
        if (Next is ':' or '分' || (separator == '.' && Next == '.'))
        {
            at++;
            (second, var secondDigits) = ReadDigits();
            Skip(Next == '秒' ? 1 : 0);
            digits = secondDigits > 2 ? 0 : 2;
        }

        return digits == 2 && SetTimeOfDay(hour, minute, second);
    }

    private bool SetTimeOfDay(int hour, int minute, int second)
    {
        long fraction = 0;
        if (Next is '.' or ',' or ':' && text[(at + 1)..] is [>= '0' and <= '9', ..])
        {
            at++;
            for (var unit = TimeSpan.TicksPerSecond / 10; char.IsAsciiDigit(Next); unit /= 10)
            {
                fraction += (text[at++] - '0') * unit;
            }
        }

        var isFirst = time.TimeOfDay is null;
        time.TimeOfDay = Gregorian.TimeOfDayTicks(hour, minute, second) + fraction;
        return isFirst && minute < 60 && second <= 60 && time.TimeOfDay <= TimeSpan.TicksPerDay;
    }

    /// <summary>In <c>09:00-10:00</c>, the second time is the end of a period, not a UTC offset.</summary>
    private readonly bool IsEndOfPeriod() =>
        time.TimeOfDay is { } start && count == 0 && at <= "09:00 ".Length
        && text[(at + 1)..].TrimStart() is [_, .., ':', _, _] and { Length: <= 5 } end
        && int.TryParse(end[..^3], out var hour) && int.TryParse(end[^2..], out var minute)
        && (hour == 0 || Gregorian.TimeOfDayTicks(hour, minute, 0) > start);

    private bool ScanOffset()
    {
        var sign = text[at++] == '+' ? 1 : -1;
        var (hours, digits) = ReadDigits();
        var minutes = 0;
        if (digits == 4)
        {
            (hours, minutes) = Math.DivRem(hours, 100);
        }
        else if (Next == ':')
        {
            at++;
            minutes = ReadDigits().Value;
        }

        time.Offset = (short)(sign * ((hours * 60) + minutes));
        time.IsUtc = false;
        return digits is 1 or 2 or 4 && minutes is 0 or 30 or 45 && (hours * 60) + minutes <= 14 * 60;
    }

    private bool ScanWord()
    {
        if (text[at..] is ['a' or 'p', '.', 'm', ..] or ['a' or 'p', '.', ' ', 'm', ..])
        {
            halfOfDay = Next == 'a' ? TimeWord.Morning : TimeWord.Afternoon;
            return Skip(text[at..].IndexOf('m') + 1);
        }

        var start = at;
        while (char.IsLetter(Next))
        {
            at++;
        }

        // The name of a zone, such as America/New_York, ends the text.
        if (Next == '/' && time.TimeOfDay is not null && at > start)
        {
            return Skip(text.Length - at);
        }

        if (!TimeWords.TryFind(text[start..at], out var word))
        {
            // After an offset, any zone abbreviation is redundant and is ignored.
            return time is { Offset: not null, IsUtc: false } && at == text.Length && at - start is >= 3 and <= 5;
        }

        switch (word.Kind)
        {
            case TimeWord.Month:
                // "Mar" is also Tuesday in three languages, and then another month follows it.
                var isOnly = month is 0 or 3;
                month = word.Value;
                return isOnly;
            case TimeWord.Year or TimeWord.Era:
                (isYearFirst, era) = (true, era + word.Value);
                break;
            case TimeWord.Morning or TimeWord.Afternoon:
                halfOfDay = word.Kind;
                break;
            case TimeWord.Utc or TimeWord.Zone when time.Offset is null:
                (time.Offset, time.IsUtc) = ((short)word.Value, word.Kind == TimeWord.Utc);
                break;
        }

        return true;
    }

    private bool FinishTimeOfDay()
    {
        const long Noon = 12 * TimeSpan.TicksPerHour;
        if (halfOfDay is not null && time.TimeOfDay is { } clock && clock < Noon + TimeSpan.TicksPerHour)
        {
            time.TimeOfDay = (clock % Noon) + (halfOfDay == TimeWord.Afternoon ? Noon : 0);
            time.ConventionalOrder = DateOrder.MonthDayYear;
        }

        return time.TimeOfDay is not null || (halfOfDay is null && time.Offset is null or 0);
    }

    private bool FinishDate()
    {
        var (a, b, c) = (numbers[0], numbers[1], numbers[2]);
        var isPunctuated = a.After is '/' or '-' or '.' && (b.After == a.After || count == 2);
        var year = era > 0 ? era + a.Value : Gregorian.FullYear(a.Value);
        (time.Shape, time.Parts) = (month, count, a.Digits, b.Digits, c.Digits) switch
        {
            ( > 0, 2, 4, <= 2, _) => (DateShape.NamedMonth, (a.Value, month, b.Value)),
            ( > 0, 2, <= 2, 2 or 4, _) => (DateShape.NamedMonth, (Gregorian.FullYear(b.Value), month, a.Value)),
            ( > 0, 1, 4, _, _) => (DateShape.NamedMonth, (a.Value, month, 1)),
            ( > 0, 1, 2, _, _) when !char.IsAsciiDigit(text[0]) => (DateShape.ShortYear, (year, month, 1)),
            ( > 0, _, _, _, _) => default,
            (_, 2 or 3, _, <= 2, <= 2) when isYearFirst =>
                (DateShape.YearFirst, (year, b.Value, count == 3 ? c.Value : 1)),
            (_, 3, 4, <= 2, <= 2) => (DateShape.YearFirst, (a.Value, b.Value, c.Value)),
            (_, 3, 3, 2, 2) when a is { Value: >= 100 and < 150, After: '/' } =>
                (DateShape.YearFirst, (a.Value + TaiwaneseEra, b.Value, c.Value)),
            (_, 3, <= 2, <= 2, 4) => (DateShape.YearLast, (a.Value, b.Value, c.Value)),
            (_, 3, 1, <= 2, 2) when isPunctuated && a.After != '.' => (DateShape.YearLast, (a.Value, b.Value, c.Value)),
            (_, 3, 2, <= 2, 2) when isPunctuated => (DateShape.ShortParts, (a.Value, b.Value, c.Value)),
            (_, 2, 4, 2, _) when a.After is '-' or '/' or 'm' => (DateShape.YearFirst, (a.Value, b.Value, 1)),
            (_, 2, <= 2, 4, _) when isPunctuated && a.After != '.' => (DateShape.YearFirst, (b.Value, a.Value, 1)),
            _ => default((DateShape, (int, int, int))),
        };
        time.MayHaveYearFirst = (month, count, a.Digits, b.Digits) is ( > 0, 2, 2, 2) && char.IsAsciiDigit(text[0]);
        time.ConventionalOrder = a.After == '.' ? DateOrder.DayMonthYear : time.ConventionalOrder;
        return time.Shape != DateShape.None || (count == 0 && month == 0 && time.TimeOfDay is not null);
    }

    /// <summary>Skips text in brackets after a date: a weekday, or the name of a zone.</summary>
    private bool SkipBrackets() => count > 0 && text[at..].IndexOfAny(')', ']') is > 0 and var end && Skip(end + 1);

    private bool Skip(int length)
    {
        at += length;
        return true;
    }

    private (int Value, int Digits) ReadDigits()
    {
        const int MaxDigits = 9;
        var (value, start) = (0, at);
        while (char.IsAsciiDigit(Next) && at - start < MaxDigits)
        {
            value = (value * 10) + (text[at++] - '0');
        }

        return (value, at - start);
    }

    private readonly record struct ScannedNumber(int Value, int Digits, char After);

    [InlineArray(3)]
    private struct ScannedNumbers
    {
        private ScannedNumber first;
    }
}
