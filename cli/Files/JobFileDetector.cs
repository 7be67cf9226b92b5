using Plotwire.Input;

namespace Plotwire.Cli.Files;

/// <summary>Tells a job from a JSON file of data, by its outermost fields.</summary>
internal static class JobFileDetector
{
    // Only a job has these, in any spelling.
    private static readonly string[] ChartFields = ["chart_type", "plot_type", "data_source_params"];

    // Other programs write data with names such as JobId, Title and Data, so these count only in a job's own spelling.
    private static readonly string[] DeliveryFields = ["job_id", "callback_url"];
    private static readonly string[] OptionFields =
        ["title", "x", "y", "width", "height", "theme", "indicators", "bins", "filter", "aggregate"];

    public static bool IsJob(ReadOnlySpan<byte> json, Limits limits)
    {
        var names = LenientJobJson.FieldNames(json);
        return names.Any(name => NameMatcher.Matches(name, ChartFields))
            || names.Overlaps(DeliveryFields)
            || (names.Contains("data") && names.Overlaps(OptionFields)
                && UserJson.RecoverFields(json, limits.JsonDepth, "data").Mentions("data"));
    }
}
