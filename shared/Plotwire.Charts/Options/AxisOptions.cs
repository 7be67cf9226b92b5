namespace Plotwire.Charts;

/// <summary>A job's options for one axis.</summary>
internal sealed record AxisSettings
{
    public required string Name { get; init; }

    public string? Label { get; init; }

    public bool Log { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    public string? Prefix { get; init; }

    public string? Suffix { get; init; }

    /// <summary>The unit for labels: the job's prefix and suffix if it gives either, or else the data's unit.</summary>
    public ColumnUnit? UnitOr(ColumnUnit? ofData) =>
        Prefix is null && Suffix is null ? ofData : new(Prefix ?? "", Suffix ?? "");
}

/// <summary>A job's options for all its axes.</summary>
internal sealed record AxisOptions
{
    private const int MaxAffixLength = 12;

    public AxisOptions(OptionReader job)
    {
        X = new AxisSettings
        {
            Name = "x",
            Label = job.Find("x_label", "x_title", "x_axis_label")?.Text(),
            Log = job.Find("x_log_scale", "log_x", "x_log")?.Flag() ?? false,
        };
        Y = new AxisSettings
        {
            Name = "y",
            Label = job.Find("y_label", "y_title", "y_axis_label")?.Text(),
            Log = job.Find("log_scale", "log", "log_y", "y_log", "y_log_scale")?.Flag() ?? false,
            Min = job.Find("y_min")?.Number(),
            Max = job.Find("y_max")?.Number(),
            Prefix = Affix(job.Find("y_prefix")),
            Suffix = Affix(job.Find("y_suffix", "y_unit")),
        };
        Y2 = new AxisSettings
        {
            Name = "y2",
            Label = job.Find("y2_label", "y2_title")?.Text(),
            Prefix = Affix(job.Find("y2_prefix")),
            Suffix = Affix(job.Find("y2_suffix", "y2_unit")),
        };

        if (Y.Min >= Y.Max)
        {
            throw ChartException.InvalidJob("y_max", "'y_max' must be above 'y_min'.");
        }
    }

    public AxisSettings X { get; init; }

    public AxisSettings Y { get; init; }

    public AxisSettings Y2 { get; }

    private static string? Affix(JobOption? option) =>
        option?.Text() is { } text ? PlainText.Clean(text, MaxAffixLength) : null;
}
