namespace Plotwire.Data;

/// <summary>Words that suggest a column's role. They apply only when the values do not decide it.</summary>
internal static class ColumnWords
{
    public static WordList Years { get; } = new(
        "year yr yyyy fy season jahr *jahr annee ano anno anio jaar ar aar rok vuosi год *年 년 연도");

    /// <summary>Names of time columns.</summary>
    public static WordList Times { get; } = new("time date period timeperiod refdate zeit periode periodo tid");

    /// <summary>The names of the parts of a date, and the numbers that each part can be.</summary>
    public static IReadOnlyList<(DatePart Part, WordList Words, int Least, int Most)> DateParts { get; } =
    [
        (DatePart.Weekday, new("weekday dayofweek dow wday wochentag"), 0, 7),
        (DatePart.DayOfYear, new("dayofyear doy yday"), 1, 366),
        (DatePart.Day, new("day dd dy dom dayofmonth dateofmonth mday date tag jour dia giorno dag 日"), 1, 31),
        (DatePart.Month, new("month mon mo mm mnth monthnumber monthnum monthno monat mois mes mese maand 月"), 1, 13),
        (DatePart.Quarter, new("quarter qtr quartal trimestre kwartaal kvartal"), 1, 4),
        (DatePart.Week, new("week wk weeknumber weekofyear isoweek kw woche semaine semana"), 0, 53),
        (DatePart.Hour, new("hour hr hh hourofday stunde heure hora 時"), 0, 24),
        (DatePart.Minute, new("minute"), 0, 59),
        (DatePart.Year, Years, 0, 99),
    ];

    public static WordList PerUnit { get; } = new("per pro par por a this last");

    /// <summary>The last word of an identifier's name.</summary>
    public static WordList Identifiers { get; } = new(
        "id ids uid uuid guid no nr num number numero *nummer code codigo codice cd key ref reference zip zipcode "
        + "postcode plz cep fips geoid phone telephone tel mobile sku ean upc isbn iban ssn account acct invoice "
        + "ticket serial iso iso2 iso3 a2 a3 abbr abbreviation email url link ip hash vector coordinate dguid decimals "
        + "src *kennzeichen symbol *コード *番号 *代码 *编号");

    /// <summary>The first word of an identifier's name, as in <c>id_client</c>.</summary>
    public static WordList IdentifierPrefixes { get; } = new("id cod code codigo codice iso zip");

    public static WordList Coordinates { get; } =
        new("lat *latitud lon lng long *longitud easting northing");

    /// <summary>Names of a column that only numbers or ranks the rows.</summary>
    public static WordList RowNumbers { get; } =
        new("index idx row rownames rowid rank ranking rk rang pos position sno slno unnamed unnamed0 column1");

    /// <summary>Names of integer columns that hold category codes.</summary>
    public static WordList Categories { get; } = new(
        "class pclass type group category kind sex gender store shop branch dept department region district ward zone "
        + "cluster label status flag segment team species subject participant customer user product item station site "
        + "sensor device season round grade treatment series experiment");

    public static WordList FreeText { get; } = new(
        "description desc memo comment comments note notes remark remarks message text details narrative summary "
        + "review reason footnote footnotes address verwendungszweck buchungstext *beschreibung libelle concepto "
        + "descripcion descricao descrizione omschrijving *摘要 *备注");

    public static WordList Locations { get; } = new(
        "geo country countries entity region state province nation area location city county territory land pays "
        + "pais economy group series");

    /// <summary>Names of a category whose members measure different things, and so cannot be added together.</summary>
    public static WordList Indicators { get; } = new(
        "indicator indicators indic variable variables metric metrics measure measurement parameter element statistic "
        + "statistics estimates characteristics naitem unit units uom scalar einheit unidad unite");

    /// <summary>Generic names that do not say what is measured.</summary>
    public static WordList GenericNames { get; } = new(
        "value values val obsvalue observation wert valeur valor valore");

    /// <summary>Amounts and counts, whose sum has a meaning.</summary>
    public static WordList Amounts { get; } = new(
        "amount amt total subtotal sum sales sold revenue revenues turnover profit cost costs spend spending "
        + "expense expenses expenditure payment paid debit debits credit credits withdrawal withdrawals deposit "
        + "deposits inflow outflow moneyin moneyout paidin paidout net gross quantity qty units count counts orders "
        + "visits visitors sessions views pageviews clicks impressions downloads signups calls steps "
        + "*distan calories *kalori "
        + "votes cases deaths births kwh mwh gwh twh consumption usage *menge *anzahl soll haben "
        + "cantidad quantite quantidade *数量");

    /// <summary>The amounts that are sums of money, which matter more in a list of sales than quantities do.</summary>
    public static WordList Money { get; } = new(
        "amount amt sales revenue turnover debit credit *betrag *umsatz montant importe monto ventas "
        + "ventes vendas importo bedrag belopp *beløp *beløb summa kwota častka *osszeg tutar сумма *金額 *金额 *売上");

    public static WordList Distances { get; } = new("*distan afstand strecke");

    public static WordList Currencies { get; } = new(
        "currency currencycode ccy wahrung waehrung devise moneda moeda valuta");

    /// <summary>Units that a name may give in brackets.</summary>
    public static WordList Units { get; } = new(
        "c f k kg g lb lbs t km m mi cm mm in ft s sec ms min h hrs kpa hpa mb gb kb kw kwh mwh gwh twh w v a usd eur "
        + "gbp btc bpm kcal mph l ml");

    public static WordList Targets { get; } = new("target goal budget limit plan threshold baseline quota");

    /// <summary>Rates, levels and averages, whose sum has no meaning. Each word names a kind of quantity.</summary>
    public static WordList Quantities { get; } = new(
        "rate ratio percent percentage perc pct % share index score rating price balance age temp temperature humidity "
        + "hum pressure wind speed precipitation rain rainfall latency ms cpu load level position rank pace weight "
        + "height length density ctr salary per cumulative saldo solde *preis prix "
        + "precio preco *temperatur *quote taux tasa taxa *率 *残高");

    /// <summary>Words that turn any quantity into a statistic that must not be summed.</summary>
    public static WordList Statistics { get; } = new("avg average mean median min max");

    /// <summary>Measures that only qualify, convert or rank another one.</summary>
    public static WordList Qualifiers { get; } = new(
        "ci moe se stderr std stdev stddev sd unc uncertainty lower upper local lcu ex fx exchange seed rank ranks "
        + "ranking");

    /// <summary>The values in a bank's column that marks an amount as a debit or a credit.</summary>
    public static WordList Directions { get; } = new(
        "d c k s h dr cr db debit credit dbit crdt soll haben af bij in out income expense deposit withdrawal");

    /// <summary>Words that always mean a total.</summary>
    public static WordList Totals { get; } = new(
        "total totals subtotal sum aggregated gesamt insgesamt summe zusammen totaal totale totalt ensemble razem "
        + "итого всего *合計 *合计 *総数 *総計 *总计 합계");

    /// <summary>Words that mean a total only if the values confirm it.</summary>
    public static WordList PossibleTotals { get; } = new(
        "all both overall world global national nationwide everyone persons alle tous todos ambos *全国");

    /// <summary>Names of groups of countries, which international tables list among the countries.</summary>
    public static WordList CountryGroups { get; } = new(
        "world income oecd asean ida ibrd dividend union euro eu eu27 eu28 ea19 ea20 g7 g20 countries regions "
        + "asia europe "
        + "america americas oceania subsaharan saharan cis");
}
