using System.Net;
using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>Counts a column's cells by their possible types. Missing values are not counted.</summary>
internal sealed class CellStatistics
{
    private static readonly DateOrder[] Orders = Enum.GetValues<DateOrder>();

    private readonly int[] validDates = new int[Orders.Length];
    private readonly HashSet<int> seasonYears = [];
    private int shortYears;
    private int monthSteps;
    private int daySteps;
    private int seasons;
    private int addresses;
    private (int Year, int Month) lastMonth;

    public CellStatistics(RawColumn column)
    {
        // Once most of a long column is words, the remaining cells cannot change its type.
        var enoughWords = Math.Max(column.Length / 2, 1_000);
        for (var row = 0; row < column.Length && Words - shortYears <= enoughWords;)
        {
            var cells = column.From(row);
            Count(cells, column);
            row += cells.Length;
        }

        if (monthSteps > daySteps * 5)
        {
            (Times, Words, HasNamedMonths) = (Times + shortYears, Words - shortYears, true);
        }

        // One number may look like an IP address by chance. If all of them do, they are addresses.
        if (addresses > 1 && addresses == Numbers)
        {
            (Numbers, Words) = (0, Words + Numbers);
        }

        // If every suffix is the next year, 2010-11 is a season or a financial year, not November 2010.
        if (seasons == Times && seasonYears.Count > 1)
        {
            (Times, Words) = (0, Words + Times);
        }
    }

    public int Numbers { get; private set; }

    public int Times { get; private set; }

    /// <summary>Times of day without a date.</summary>
    public int TimesOfDay { get; private set; }

    public int Words { get; private set; }

    public int Total => Numbers + Times + TimesOfDay + Words;

    /// <summary>Numbers that need a decimal point, such as <c>1.5</c> and <c>1,234,567</c>.</summary>
    public int PointVotes { get; private set; }

    /// <summary>Numbers that need a decimal comma.</summary>
    public int CommaVotes { get; private set; }

    /// <summary>Ambiguous numbers such as <c>1.234</c>.</summary>
    public int AmbiguousPoints { get; private set; }

    /// <summary>Ambiguous numbers such as <c>1,234</c>.</summary>
    public int AmbiguousCommas { get; private set; }

    /// <summary>Integers from 100 to 999. Next to them, <c>1.234</c> probably means 1234.</summary>
    public int Hundreds { get; private set; }

    /// <summary>Whether a double would lose digits: a leading zero, or too many digits.</summary>
    public bool HasCodes { get; private set; }

    /// <summary>Whether any number has a point or a comma, which codes never have.</summary>
    public bool HasFractions { get; private set; }

    /// <summary>Whether some number ends in <c>K</c>, <c>M</c> or the like.</summary>
    public bool HasScaleSuffixes { get; private set; }

    /// <summary>Whether some number ends in <c>Cr</c>, for a crore or a credit.</summary>
    public bool HasCr { get; private set; }

    /// <summary>Whether any number is clearly marked as a debit or a credit.</summary>
    public bool HasCreditOrDebit { get; private set; }

    /// <summary>The count of numbers with <see cref="FootnoteMarks"/>.</summary>
    public int Footnoted { get; private set; }

    /// <summary>The count of footnoted numbers whose mark could be part of a label.</summary>
    public int AttachedMarks { get; private set; }

    public UnitStatistics Units { get; } = new();

    /// <summary>Dates whose format does not show the order of their parts.</summary>
    public int AmbiguousDates { get; private set; }

    public bool HasNamedMonths { get; private set; }

    /// <summary>The date orders in which the most dates are valid.</summary>
    public List<DateOrder> PossibleOrders() => [.. Orders.Where(order => validDates[(int)order] == validDates.Max())];

    [MethodImpl(HotPath.Loop)]
    private void Count(ReadOnlySpan<Cell> cells, RawColumn column)
    {
        // Plain cells with the same format are usually consecutive, so count them in runs.
        for (int start = 0, end; start < cells.Length; start = end)
        {
            var cell = cells[start];
            end = start + 1;
            if (cell.Form == CellForm.Text)
            {
                Count(column.TextOf(cell));
                continue;
            }

            while (end < cells.Length && cells[end].Tag == cell.Tag)
            {
                end++;
            }

            Times += cell.Form == CellForm.Time ? end - start : 0;
            if (cell.IsNumber)
            {
                CountAlike(cells[start..end]);
            }
        }
    }

    [MethodImpl(HotPath.Loop)]
    private void CountAlike(ReadOnlySpan<Cell> numbers)
    {
        Numbers += numbers.Length;
        var (form, open) = (numbers[0].Form, 0);
        if (form == CellForm.Integer)
        {
            foreach (var number in numbers)
            {
                Hundreds += number.Bits is >= 100 and < 1_000 ? 1 : 0;
                HasCodes |= number.Bits is > PlainDecimal.MaxExactInteger or < -PlainDecimal.MaxExactInteger;
            }

            return;
        }

        foreach (var number in numbers[0].Scale == 3 ? numbers : [])
        {
            open += number.MayBeGrouped ? 1 : 0;
        }

        HasFractions = true;
        if (form == CellForm.PointDecimal)
        {
            (AmbiguousPoints, PointVotes) = (AmbiguousPoints + open, PointVotes + numbers.Length - open);
        }
        else if (form == CellForm.CommaDecimal)
        {
            (AmbiguousCommas, CommaVotes) = (AmbiguousCommas + open, CommaVotes + numbers.Length - open);
        }
    }

    private void Count(ReadOnlySpan<char> text)
    {
        if (ParsedNumberText.TryParse(text, out var number))
        {
            Count(number, text);
        }
        else if (MissingMarkers.IsMissingValue(text))
        {
            return;
        }
        else if (TimeScanner.TryParse(text, out var time) && Count(time))
        {
            if (text is [_, _, _, _, '-' or '/', _, _] && time.Parts.Second == (time.Parts.First + 1) % 100)
            {
                seasons++;
                seasonYears.Add(time.Parts.First);
            }
        }
        else if (FootnoteMarks.WithoutMarks(text) is { IsEmpty: false } figure
            && ParsedNumberText.TryParse(figure, out number))
        {
            Count(number, figure);
            Footnoted++;
            AttachedMarks += FootnoteMarks.IsAttached(text) ? 1 : 0;
        }
        else
        {
            Words++;
        }
    }

    private void Count(ParsedNumberText number, ReadOnlySpan<char> text)
    {
        Numbers++;
        PointVotes += double.IsNaN(number.WithComma) ? 1 : 0;
        CommaVotes += double.IsNaN(number.WithPoint) ? 1 : 0;
        AmbiguousPoints += Math.Abs(number.WithPoint) < Math.Abs(number.WithComma) ? 1 : 0;
        AmbiguousCommas += Math.Abs(number.WithPoint) > Math.Abs(number.WithComma) ? 1 : 0;
        HasFractions |= !number.WithPoint.Equals(number.WithComma);
        HasScaleSuffixes |= number.Affix is { Exponent: > 0, IsCreditOrDebit: false };
        HasCr |= number.Affix is { Exponent: > 0, IsCreditOrDebit: true };
        HasCreditOrDebit |= number.Affix is { Exponent: 0, IsCreditOrDebit: true };

        addresses += text.Count('.') == 3 && IPAddress.IsValid(text) && !text.Contains(".0", StringComparison.Ordinal)
            ? 1
            : 0;

        // 12345E107 is a code: no program writes an exponent after several digits with no point and no sign.
        HasCodes |= text.IndexOfAny('e', 'E') is > 1 and var power
            && !text[..power].ContainsAnyExceptInRange('0', '9')
            && !text[(power + 1)..].ContainsAnyExceptInRange('0', '9');

        // Ten digits after a plus are a telephone number.
        var digits = text.TrimStart("'+");
        HasCodes |= !digits.ContainsAnyExceptInRange('0', '9')
            && (digits is ['0', _, ..] or { Length: > 18 } || (text[0] == '+' && digits.Length >= 10));
        Units.Add(number, text);
    }

    private bool Count(ParsedTimeText time)
    {
        if (time.Shape == DateShape.None)
        {
            TimesOfDay++;
            return true;
        }

        if (time.Shape == DateShape.ShortYear)
        {
            // Within a year the month changes, and within a month the day changes. Count which happens more.
            monthSteps += lastMonth.Year == time.Parts.First && lastMonth.Month != time.Parts.Second ? 1 : 0;
            daySteps += lastMonth.Year != time.Parts.First && lastMonth.Month == time.Parts.Second ? 1 : 0;
            lastMonth = (time.Parts.First, time.Parts.Second);
            shortYears++;
            return false;
        }

        var exists = !time.NeedsOrder && time.TicksIn(DateOrder.YearMonthDay) != TimeColumn.Missing;
        foreach (var order in time.NeedsOrder ? Orders : [])
        {
            if (time.TicksIn(order) != TimeColumn.Missing)
            {
                validDates[(int)order]++;
                exists = true;
            }
        }

        Times += exists ? 1 : 0;
        AmbiguousDates += exists && time.NeedsOrder ? 1 : 0;
        HasNamedMonths |= time.Shape == DateShape.NamedMonth;
        return exists;
    }
}
