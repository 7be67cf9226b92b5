using System.Text;

namespace Plotwire.Data;

/// <summary>
/// Picks a code page by decoding the text with each one and scoring how much the result looks like real words. Often
/// only the header has non-ASCII text, which is too little for a general statistical detector.
/// </summary>
internal static class CodePageDetector
{
    private const int CharactersToScore = 4_000;

    private const string Western = "àáâãäåæçèéêëíîïñóôõöøœùúûüßìòÀÁÂÃÄÅÇÈÉÊÍÑÓÔÕÖØÚÜ";
    private const string Central = "áäąćčďéęěíłńňóöőřśšťúůüűýźżžăîşţÁČĆĎÉÍŁŘŚŠÚŻŹŽ";
    private const string Signs = "€£¥°µ²³§©®«»‘’“”„–—…±×ºª·½‰\u00A0";

    private const string Chinese = "的一是不了在人有我中大为上个国地到以时要出会可年生自后家学对成日月期名称数量金额价格开收盘高低最"
        + "交易号码类型市省区北京海广州深东西南部门公司销售产品合计总单位温度气姓性别男女城股票涨跌率入支余账户备注王李张"
        + "為個國時會後學對稱數額價開盤號碼類區廣東門銷產計總單溫氣別漲餘帳戶備張台臺";

    private const string Japanese = "日一国人年大十二本中長出三時行見月分後前生五間上東四今金九入学高円子外八六下来気小七山話女北午百書先名川千"
        + "付始値安終売買商品数量合計額単価格京都府県市区町阪会社部店番号氏性別男温度平均最低取引銘柄残摘要田藤";

    private const string Korean = "이다는의에가하고을지기로한서사자시리도인대일정수구나상아부전주제장원국금종목날짜량거래저액명름울산경남여품매출합계김박";

    /// <summary>Each code page, its prior probability, and a function that scores a character from 0 to 1.</summary>
    private static readonly (int Page, double Prior, Func<string, int, Encoding, double> Weigh)[] Pages =
    [
        (1252, 1.0, (text, at, _) => Latin(text, at, Western)),
        (54936, 0.99, (text, at, page) => Ideograph(text[at], page, Chinese, 0xB0, 0xD7, leastTrail: 0xA1)),
        (932, 0.98, (text, at, page) => Ideograph(text[at], page, Japanese, 0x88, 0x97, leastTrail: 0x40)),
        (950, 0.97, (text, at, page) => Ideograph(text[at], page, Chinese, 0xA4, 0xC5, leastTrail: 0x40)),
        (949, 0.96, (text, at, page) => Ideograph(text[at], page, Korean, 0xB0, 0xC8, leastTrail: 0xA1)),
        (51932, 0.95, (text, at, page) => Ideograph(text[at], page, Japanese, 0xB0, 0xCF, leastTrail: 0xA1)),
        (1250, 0.94, (text, at, _) => Latin(text, at, Central)),
        (1251, 0.93, (text, at, _) => Cyrillic(text, at)),
        (850, 0.9, (text, at, _) => Latin(text, at, Western)),
        (10000, 0.89, (text, at, _) => Latin(text, at, Western)),
    ];

    public static EncodingGuess Guess(ReadOnlySpan<byte> bytes)
    {
        (Encoding? Encoding, double Score, bool IsConfirmed) best = (null, -1, false);
        foreach (var (page, prior, weigh) in Pages)
        {
            var encoding = CodePagesEncodingProvider.Instance.GetEncoding(
                page, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"))!;
            var text = $" {encoding.GetString(bytes)} ";
            var score = prior * Enumerable.Range(0, text.Length)
                .Where(at => !char.IsAscii(text[at]))
                .Take(CharactersToScore)
                .Select(at => text[at] == '\uFFFD' ? -2 : weigh(text, at, encoding))
                .DefaultIfEmpty()
                .Average();
            var isConfirmed = !encoding.IsSingleByte && PriceColumnNames.NonAsciiNames.Any(text.Contains);
            score += isConfirmed ? 0.5 : 0;
            best = score > best.Score || best.Encoding is null ? (encoding, score, isConfirmed) : best;
        }

        return new EncodingGuess(best.Encoding!, best.IsConfirmed);
    }

    /// <summary>Accented letters are likely next to ASCII letters. Symbols are unlikely inside words.</summary>
    private static double Latin(string text, int at, string letters)
    {
        var (before, letter, after) = (text[at - 1], text[at], text[at + 1]);
        if (Signs.Contains(letter))
        {
            var isInWord = char.IsLetter(before) && char.IsLetter(after) && letter is not ('’' or '\u00A0');
            return isInWord || !(char.IsAscii(before) && char.IsAscii(after)) ? 0.2 : 1;
        }

        return !letters.Contains(letter) || (char.IsUpper(letter) && char.IsLower(before)) ? 0
            : char.IsAsciiLetter(before) || char.IsAsciiLetter(after) ? 1
            : char.IsAscii(before) && char.IsAscii(after) ? 0.8
            : 0.2;
    }

    private static double Cyrillic(string text, int at)
    {
        var (before, letter, after) = (text[at - 1], text[at], text[at + 1]);
        return letter is not (>= 'А' and <= 'я' or 'ё' or 'і' or 'ї' or 'є' or '№')
            || char.IsAsciiLetter(before) || char.IsAsciiLetter(after) ? 0
            : !char.IsUpper(letter) || !char.IsLetter(before) ? 1
            : char.IsUpper(before) ? 0.6
            : -1;
    }

    /// <summary>Each East Asian code page keeps the characters of everyday use in one range of lead bytes.</summary>
    private static double Ideograph(
        char letter, Encoding page, string commonest, int firstLead, int lastLead, int leastTrail)
    {
        var isKana = letter is >= 'ぁ' and <= 'ー';
        if (commonest.Contains(letter) || (isKana && commonest == Japanese))
        {
            return 1;
        }

        var isEveryday = page.GetBytes([letter]) is [var lead, var trail]
            && lead >= firstLead && lead <= lastLead && trail >= leastTrail;
        return isEveryday || letter is >= '\u3000' and <= '】' or >= '！' and <= '～' ? 0.65
            : letter is >= 'ｦ' and <= 'ﾟ' ? 0.4
            : 0;
    }
}
