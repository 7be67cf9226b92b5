namespace Plotwire.Charts;

/// <summary>The days to show, both ends included.</summary>
internal readonly record struct DateRange(DateOnly? Start, DateOnly? End)
{
    public bool IsOpen => Start is null && End is null;

    public override string ToString() => (Start, End) switch
    {
        (null, _) => $"up to {End:O}",
        (_, null) => $"from {Start:O}",
        _ => $"from {Start:O} to {End:O}",
    };
}

/// <summary>A job's <c>data_source_params</c>. With a dataset, the symbols pick rows within it.</summary>
internal sealed record DataQuery(string? Dataset, IReadOnlyList<string> Symbols, string SymbolField, DateRange Dates)
{
    public const string Field = "data_source_params";

    /// <summary>The monitor or metric that the job names instead of a dataset or symbols.</summary>
    private (string Name, string Field, SeriesChoice Choice)? Series { get; init; }

    public static DataQuery Read(OptionReader job, ChartLimits limits)
    {
        if (job.Find(JobFieldNames.DataSource)?.Fields() is not { } fields)
        {
            return new DataQuery(null, [], Field, default);
        }

        var dataset = fields.Find("dataset") is { } named ? Name(named) : null;
        var one = fields.Find("symbol", "ticker");
        var many = fields.Find("symbols", "tickers");
        var symbols = new[] { one, many }
            .SelectMany(option => option?.Items(limits.MaxSeries, "series") ?? [])
            .Select(Name)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToList();

        var end = fields.Find("end_date", "end", "to");
        var dates = new DateRange(Date(fields.Find("start_date", "start", "from")), Date(end));
        if (dates.Start > dates.End)
        {
            throw ChartException.EmptyRange(end!.Value.Field, $"The range {dates} ends before it starts.");
        }

        var series = ReadSeries(fields, namesOther: dataset is not null || symbols.Count > 0);
        return new DataQuery(dataset, symbols, (many ?? one)?.Field ?? Field, dates) { Series = series };
    }

    public ChartSource? ToSource(int warmUpDays) =>
        Series is var (name, field, choice) ? new ChartSource([name], field, Dates, 0) { Series = choice }
        : Dataset is not null ? new ChartSource([Dataset], Field + ".dataset", Dates, warmUpDays)
        : Symbols.Count > 0 ? new ChartSource(Symbols, SymbolField, Dates, warmUpDays)
        : null;

    private static (string, string, SeriesChoice)? ReadSeries(OptionReader fields, bool namesOther)
    {
        var (monitor, metric) = (fields.Find("monitor"), fields.Find("metric"));
        if ((metric ?? monitor) is not { } named)
        {
            return null;
        }

        if (namesOther || (monitor is not null && metric is not null))
        {
            throw ChartException.InvalidJob(named.Field, "A job can have only one data source. Remove the others.");
        }

        var region = monitor is null ? null : fields.Find("region")?.Text();
        var choice = new SeriesChoice(monitor is not null, fields.Find("window")?.Text(), region);
        return (named.Text(), named.Field, choice);
    }

    private static string Name(JobOption option) =>
        option.Text().Trim() is { Length: > 0 } name ? name : throw option.Invalid("a name");

    private static DateOnly? Date(JobOption? option) => option is { } date
        ? DateOnly.FromDateTime((JobTime.Parse(date.Text()) ?? throw date.Invalid("a date such as 2017-12-31")).Wall)
        : null;
}
