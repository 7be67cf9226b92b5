namespace Plotwire.Data;

/// <summary>
/// Column names in English, German, French, Spanish, Portuguese, Italian, Chinese, Japanese and Korean, as
/// <see cref="ColumnNameWords.Key"/>s. If two columns have the same role, the name listed first wins.
/// </summary>
internal static class PriceColumnNames
{
    /// <summary>Names for a time of day. Such a column may also hold full timestamps.</summary>
    private const string TimeOfDayList =
        "time zeit uhrzeit heure hora horario ora hour timeofday 时间 時間 時刻 时刻 시간";

    /// <summary>Names that mean the close only when the table also has an open, a high and a low.</summary>
    private const string AmbiguousCloseList =
        "last lastprice lasttrade lasttradedprice ltp tradeprice letzter letzterkurs zuletzt dernier derniercours "
        + "ultimo ultimoprecio ultimopreco 最新价 現在値 price kurs cours precio preco cotacao prezzo 价格 価格 "
        + "settle settlement settlementprice c";

    private static readonly Dictionary<string, (PriceRole Role, int Rank)> Roles = Index(
        (PriceRole.Time,
            "datetime date tradedate tradingdate tradingday opentime timeopen datum handelstag fecha data seance "
            + "日期 交易日期 交易日 日付 日付け 年月日 取引日 日時 날짜 일자 timestamp zeitstempel zeitpunkt "
            + $"horodatage fechahora datahora dateheure {TimeOfDayList} 交易时间 时间戳 gmttime localtime utc day tag jour "
            + "dia unix unixtime epoch ts dt t"),
        (PriceRole.Open,
            "open openprice opening openingprice priceopen eroffnung eroeffnung eroffnungskurs eroeffnungskurs "
            + "erster ersterkurs ouverture ouv ouvert coursdouverture premier apertura preciodeapertura "
            + "precioapertura abertura precodeabertura precoabertura 开盘 开盘价 今开 開盤 開盤價 始値 寄付 시가 o"),
        (PriceRole.High,
            "high highprice highest highestprice pricehigh dayhigh hoch tageshoch hochst hoechst hochstkurs "
            + "hoechstkurs haut plushaut coursleplushaut maximo maxima preciomaximo precomaximo massimo 最高 最高价 "
            + "最高價 高値 高 고가 max maximum h"),
        (PriceRole.Low,
            "low lowprice lowest lowestprice pricelow daylow tief tagestief tiefst tiefstkurs bas plusbas "
            + "coursleplusbas minimo minima preciominimo precominimo 最低 最低价 最低價 安値 低 저가 min minimum l"),
        (PriceRole.Close,
            "close closeprice closing closingprice priceclose closelast schluss schlusskurs schlußkurs schluß "
            + "cloture clot coursdecloture fermeture cierre preciodecierre preciocierre fechamento fecho "
            + $"precodefechamento precofechamento chiusura 收盘 收盘价 收盤 收盤價 終値 引値 종가 {AmbiguousCloseList}"),
        (PriceRole.Volume,
            "stuecke stucke stuck stueck stuckzahl stueckzahl volume vol sharestraded totaltradedquantity "
            + "tottrdqty noofshares numberofshares tradevolume tradedvolume totalvolume basevolume realvolume "
            + "volumefrom titres titulos volumen volumes volumi 成交量 交易量 成交股数 成交股數 出来高 売買高 "
            + "거래량 tickvol tickvolume quantity qty quantite quantidade cantidad v"),
        (PriceRole.Symbol,
            "symbol ticker tickersymbol symbole simbolo instrument pair tscode stockcode 股票代码 证券代码 代码 "
            + "證券代號 銘柄コード コード 종목코드 code isin wkn stock ativo"));

    private static readonly HashSet<string> TimeOfDayNames = [.. TimeOfDayList.Split(' ')];

    private static readonly HashSet<string> AmbiguousCloses = [.. AmbiguousCloseList.Split(' ')];

    /// <summary>Words that cancel a role: "previous close" is not the close, and turnover is not volume.</summary>
    private static readonly HashSet<string> Disqualifiers =
    [
        .. ("adj adjusted unadjusted prev previous prior pre yesterday change chg % pct percent avg average week 52 "
            + "52w interest int turnover value amount notional dollar taker buy sell to ratio other vortag bereinigt "
            + "veille precedent ajuste anterior ajustado financeiro efectivo 前 昨 复权 前复权 后复权 調整後").Split(' '),
    ];

    private static readonly HashSet<string> DateWords =
        ["date", "datetime", "timestamp", "datum", "fecha", "日期", "交易日期", "日付", "年月日", "日時", "날짜", "일자", "month"];

    private static readonly HashSet<string> InstantWords =
        ["time", "epoch", "unix", "ts", "created", "updated", "modified"];

    /// <summary>Words that show that <c>time</c> means a duration.</summary>
    private static readonly HashSet<string> DurationWords =
        ["elapsed", "duration", "response", "cpu", "run", "wait", "total", "exec", "execution", "mean", "avg", "per"];

    /// <summary>Every name that is not ASCII. Finding one in a decoded file confirms its encoding.</summary>
    public static IEnumerable<string> NonAsciiNames =>
        Roles.Keys.Where(name => name.Length > 1 && !char.IsAscii(name[0]));

    /// <summary>The role of the whole name, or null.</summary>
    public static (PriceRole Role, int Rank)? RoleOf(ColumnNameWords name) =>
        Roles.TryGetValue(name.Key, out var role) && !name.Notes.Any(Disqualifiers.Contains)
            && !name.Words.Contains("%")
            ? role
            : null;

    /// <summary>
    /// The role of a name with a qualifier at one end, such as <c>ACME.Close</c> or <c>Volume BTC</c>.
    /// </summary>
    public static (PriceRole Role, int Rank, string Qualifier)? QualifiedRoleOf(ColumnNameWords name)
    {
        if (name.Words.Length < 2 || name.Words.Concat(name.Notes).Any(Disqualifiers.Contains))
        {
            return null;
        }

        (PriceRole Role, int Rank, string Qualifier)? best = null;
        for (var split = 1; split < name.Words.Length; split++)
        {
            var (start, end) = (string.Concat(name.Words[..split]), string.Concat(name.Words[split..]));
            Consider(start, end);
            Consider(end, start);
        }

        return best;

        void Consider(string core, string qualifier)
        {
            // A ticker can also be a column name, as C and LOW are. The more common name gives the role.
            if (Roles.TryGetValue(core, out var role) && role.Role is not (PriceRole.Time or PriceRole.Symbol)
                && (role.Role, qualifier) is not (PriceRole.Volume,
            "quote" or "quoteasset" or "ccyquote")
                && (best is null || role.Rank < best.Value.Rank))
            {
                best = (role.Role, role.Rank, qualifier);
            }
        }
    }

    public static bool IsAmbiguousClose(ColumnNameWords name) => AmbiguousCloses.Contains(name.Key);

    public static bool IsTimeOfDay(ColumnNameWords name) =>
        TimeOfDayNames.Contains(name.Key)
        || (name.Words is [var first, "utc" or "gmt" or "local"] && TimeOfDayNames.Contains(first));

    /// <summary>
    /// Whether numbers under this name may be times: <c>date</c>, <c>close_time</c>, <c>createdAt</c>.
    /// </summary>
    public static bool SuggestsTime(ColumnNameWords name) =>
        (RoleOf(name)?.Role == PriceRole.Time || SuggestsDate(name) || name.Words.Any(InstantWords.Contains)
            || name.Words is [_, .., "at"])
        && !name.Words.Any(DurationWords.Contains);

    /// <summary>Whether even five or six digits under this name may be a date.</summary>
    public static bool SuggestsDate(ColumnNameWords name) =>
        name.Words is ["data"] || (name.Words is [.., var last] && DateWords.Contains(last))
        || name.Words is ["date" or "datum" or "fecha", ..];

    /// <summary>Whether the name allows dates. <c>volume</c> and <c>order_id</c> do not.</summary>
    public static bool MayHoldDates(ColumnNameWords name) =>
        RoleOf(name) is null && !SuggestsCodes(name);

    /// <summary>Whether the name suggests codes, such as <c>20-11-45</c>, that only look like dates.</summary>
    public static bool SuggestsCodes(ColumnNameWords name) =>
        name.Words is [.., "id" or "no" or "nr" or "number" or "code" or "version"] && !SuggestsDate(name);

    public static bool SuggestsPhoneNumbers(ColumnNameWords name) =>
        name.Words is [.., "phone" or "telephone" or "tel" or "telefon" or "telefono" or "fax" or "mobile" or "mobil"];

    /// <summary>Whether the names identify a price table: an explicit close, or a price, high and low.</summary>
    public static bool SuggestsPrices(IEnumerable<ColumnNameWords> names)
    {
        var roles = names.ToLookup(name => RoleOf(name)?.Role);
        return roles[PriceRole.Close].Any(close => !IsAmbiguousClose(close))
            || (roles.Contains(PriceRole.Close) && roles.Contains(PriceRole.High) && roles.Contains(PriceRole.Low));
    }

    private static Dictionary<string, (PriceRole, int)> Index(params (PriceRole Role, string Names)[] roles) =>
        roles
            .SelectMany(role => role.Names.Split(' ').Select((name, rank) => (name, (role.Role, rank))))
            .ToDictionary();
}
