namespace Plotwire.Charts;

/// <summary>The options that belong to a few chart types each.</summary>
internal sealed record ShapeOptions
{
    public const int MaxBins = 1000;

    /// <param name="job">The job.</param>
    /// <param name="typeName">The normalized type name. A name such as <c>stacked_bar</c> also sets an option.</param>
    /// <param name="limits">The limits to enforce.</param>
    public ShapeOptions(OptionReader job, string typeName, ChartLimits limits)
    {
        bool Says(string word) => typeName.Contains(word, StringComparison.Ordinal);

        Stacked = job.Find("stacked", "stack")?.Flag() ?? Says("stacked");
        Horizontal = job.Find("horizontal", "orientation") is { } direction
            ? direction.Is("horizontal", "h") || (!direction.Is("vertical", "v") && direction.Flag())
            : Says("horizontal") || Says("barh") || Says("hbar") ? true : null;
        Donut = job.Find("donut", "doughnut")?.Flag() ?? (Says("donut") || Says("doughnut"));
        ValueLabels = job.Find("value_labels", "show_values", "data_labels")?.Flag();
        if (job.Find("aggregate", "agg", "aggregation") is { } aggregate)
        {
            Aggregates = aggregate.IsObject ? NamedAggregate.ReadAll(aggregate, limits) : [];
            Aggregate = aggregate.IsObject ? Aggregates[0].Aggregation : Aggregation.Read(aggregate);
        }

        SortSign = job.Find("sort", "order") is { } sort ? ReadSort(sort) : 0;
        Reversal = job.Find("reversal")?.Count(1, 100, "boxes") ?? 3;

        if (job.Find("box_size", "brick_size") is { } box && !box.Is("atr", "auto"))
        {
            BoxSize = box.AsNumber() is > 0 and var size ? size : throw box.Invalid("a number above 0, or \"atr\"");
        }

        var bins = job.Find("bins", "nbins", "bin_count", "num_bins");
        if (bins is { IsList: true } edges)
        {
            BinEdges = ReadEdges(edges);
        }
        else if (bins is { } count && !count.Is("auto"))
        {
            BinCount = count.Count(1, MaxBins, "bins");
        }
    }

    public bool Stacked { get; init; }

    public bool? Horizontal { get; init; }

    public bool Donut { get; }

    public bool? ValueLabels { get; }

    public Aggregation? Aggregate { get; }

    /// <summary>The named results of an <c>aggregate</c> that is an object.</summary>
    public IReadOnlyList<NamedAggregate> Aggregates { get; } = [];

    /// <summary>1 puts the smallest category first, -1 the largest; 0 keeps their order.</summary>
    public int SortSign { get; init; }

    public double? BoxSize { get; }

    public int Reversal { get; }

    public int? BinCount { get; }

    public double[]? BinEdges { get; }

    /// <summary>The aggregation that the job asks for on a column, or null.</summary>
    public Aggregation? AggregationOf(Column column) =>
        Aggregates.FirstOrDefault(measure => measure.Name.Name == column.Name)?.Aggregation ?? Aggregate;

    private static int ReadSort(JobOption sort) => sort switch
    {
        _ when sort.Is("ascending", "asc") => 1,
        _ when sort.Is("descending", "desc") || sort.IsTrue => -1,
        _ when sort.Is("none") || sort.IsFalse => 0,
        _ => throw sort.Invalid("ascending, descending or none"),
    };

    private static double[] ReadEdges(JobOption option)
    {
        double[] edges = [.. option.Items(MaxBins + 1, "edges").Select(edge => edge.Number())];
        return edges.Length >= 2 && edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second)
            ? edges
            : throw option.Invalid("a count, or at least two edges in ascending order");
    }
}
