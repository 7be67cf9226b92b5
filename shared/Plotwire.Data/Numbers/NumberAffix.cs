using System.Globalization;

namespace Plotwire.Data;

/// <summary>The prefix and suffix around a number's digits.</summary>
/// <param name="IsNegative">There is a minus on either side, or a pair of brackets.</param>
/// <param name="Exponent">The power of ten that a suffix such as <c>K</c> stands for.</param>
/// <param name="Currency">The currency's sign or code.</param>
/// <param name="Unit">The unit of measure, or <c>%</c>.</param>
internal readonly record struct NumberAffix(bool IsNegative, int Exponent, string? Currency, string? Unit)
{
    private static readonly Dictionary<string, NumberAffix>.AlternateLookup<ReadOnlySpan<char>> Words = IndexWords();

    /// <summary>Whether the affix means credit or debit. <c>Cr</c> can also mean crore (10 million).</summary>
    public bool IsCreditOrDebit { get; init; }

    /// <summary>Parses the text before and after the digits. Returns false if any of it is unknown.</summary>
    public static bool TryParse(ReadOnlySpan<char> before, ReadOnlySpan<char> after, out NumberAffix affix)
    {
        affix = default;
        if (before.IsEmpty && after.IsEmpty)
        {
            return true;
        }

        return before.Count('(') == after.Count(')') && !after.Contains('+')
            && TryAdd(before, ref affix)
            && affix is { Exponent: 0, Unit: null or "%", IsCreditOrDebit: false }
            && TryAdd(after, ref affix);
    }

    private static bool TryAdd(ReadOnlySpan<char> text, ref NumberAffix affix)
    {
        const int MaxWordLength = 8;
        while (!(text = text.TrimStart()).IsEmpty)
        {
            // Japanese accounts write a triangle for a minus.
            var isMinus = text[0] is '-' or '−' or '–' or '(' or '△';
            if (isMinus && affix.IsNegative)
            {
                return false;
            }

            var length = Math.Min(text.Length, MaxWordLength);
            NumberAffix word = default;
            if (isMinus || text[0] is '+' or ')')
            {
                (length, word) = (1, new NumberAffix(isMinus, 0, null, null));
            }
            else
            {
                while (length > 0 && !(EndsWord(text, length) && Words.TryGetValue(text[..length], out word)))
                {
                    length--;
                }
            }

            var isSecond = (word.Exponent > 0 && affix.Exponent > 0)
                || (word.Unit is not null && affix.Unit is not null);
            if (length == 0 || isSecond)
            {
                return false;
            }

            affix = new(
                affix.IsNegative || word.IsNegative,
                affix.Exponent + word.Exponent,
                affix.Currency ?? word.Currency,
                affix.Unit ?? word.Unit)
            {
                IsCreditOrDebit = affix.IsCreditOrDebit || word.IsCreditOrDebit,
            };
            text = text[length..];
        }

        return true;
    }

    private static bool EndsWord(ReadOnlySpan<char> text, int length) =>
        length == text.Length || !char.IsAsciiLetter(text[length]) || !char.IsAsciiLetter(text[length - 1]);

    private static Dictionary<string, NumberAffix>.AlternateLookup<ReadOnlySpan<char>> IndexWords()
    {
        const string Currencies =
            "US$ R$ A$ C$ CA$ AU$ HK$ NZ$ NT$ S$ MX$ CN¥ Rs Rs. Rp RM kr kr. Fr. zł Kč Ft 円 元 원 USD EUR GBP "
            + "GBX JPY CNY RMB CHF CAD AUD NZD HKD SGD TWD KRW INR BRL MXN ARS CLP COP SEK NOK DKK PLN CZK HUF RUB "
            + "TRY ZAR AED ILS THB IDR BTC ETH USDT USDC";
        const string Units =
            "% ‰ bp bps kg g mg lb lbs oz km m cm mm mi ft m² m³ l ml ° °C °F ms s sec min h Hz W kW MW Wh kWh "
            + "MWh V km/h m/s mph hPa kPa ppm kcal KB MB GB TB pcs Stk Stk. 株 股 手";
        (int Exponent, string Names)[] scales =
        [
            (3, "K k Tsd Tsd. 千"), (4, "万 萬"), (5, "lakh"), (6, "M MM mn Mn Mio Mio. million 百万"), (7, "crore"),
            (8, "亿 億"), (9, "B bn Bn bi Md Mrd Mrd. billion"), (12, "T tn trillion 万亿 兆"),
        ];

        var credit = new NumberAffix { IsCreditOrDebit = true };
        var signs = Enumerable.Range(0, char.MaxValue)
            .Where(sign => char.GetUnicodeCategory((char)sign) == UnicodeCategory.CurrencySymbol)
            .Select(sign => ((char)sign).ToString());
        return Currencies.Split(' ').Concat(signs).Select(name => (name, new NumberAffix { Currency = name }))
            .Concat(Units.Split(' ').Select(name => (name, new NumberAffix { Unit = name })))
            .Concat(scales.SelectMany(scale =>
                scale.Names.Split(' ').Select(name => (name, new NumberAffix { Exponent = scale.Exponent }))))
            .Concat("CR Cr. cr".Split(' ').Select(name => (name, credit)))
            .Concat("DR Dr Dr. dr".Split(' ').Select(name => (name, credit with { IsNegative = true })))
            .Append(("Cr", credit with { Exponent = 7 }))
            .ToDictionary()
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
