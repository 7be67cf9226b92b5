namespace Plotwire.Input;

/// <summary>The fields of a job that more than one part of Plotwire reads. A documented name comes first.</summary>
internal static class JobFieldNames
{
    /// <summary>The fields that are not chart options. The service reads them, and the renderer skips them.</summary>
    public static readonly string[] Envelope =
        ["job_id", "callback_url", "metadata", "notify", "model_sync", "data", "filter", "$schema"];

    public static readonly string[] ChartType = ["chart_type", "plot_type", "type", "kind", "chart"];
    public static readonly string[] Format = ["format", "output_format", "image_format"];
    public static readonly string[] DataSource = ["data_source_params", "data_source"];
}
