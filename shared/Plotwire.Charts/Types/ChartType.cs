namespace Plotwire.Charts;

/// <summary>A kind of chart. To add one, write a subclass and list it in <see cref="ChartTypes"/>.</summary>
/// <param name="names">The documented name, then its aliases.</param>
internal abstract class ChartType(params string[] names)
{
    public string Name => names[0];

    public string[] Names => names;

    public virtual ImageSize DefaultSize => ImageSize.Default;

    /// <summary>The options that this type uses, in addition to the options of every chart.</summary>
    protected abstract string[] Options { get; }

    /// <summary>Checks the data and decides what to draw. It neither measures text nor draws.</summary>
    public abstract Figure Compose(ChartRequest request);

    /// <summary>The type that actually draws a request. For example, a line of prices is a price chart.</summary>
    public virtual ChartType For(ChartRequest request) => this;

    public bool Ignores(string option) => !OptionSets.Common.Contains(option) && !Options.Contains(option);
}

/// <summary>Options that go together.</summary>
internal static class OptionSets
{
    public static string[] Common { get; } =
    [
        "chart_type", "width", "height", "scale", "format", "theme", "colors", "red_is_up",
        "title", "subtitle", "caption", "legend", DataQuery.Field,
    ];

    public static string[] Annotations { get; } = ["annotations", "hlines", "vlines"];

    public static string[] Axes { get; } =
        [.. Annotations, "x_label", "y_label", "log_scale", "y_min", "y_max", "y_prefix", "y_suffix"];

    public static string[] Time { get; } = ["interval", "timezone", "gaps"];

    public static string[] Columns { get; } = ["x", "y", "value", "group"];

    public static string[] SecondAxis { get; } = ["y2", "y2_label", "y2_prefix", "y2_suffix"];
}
