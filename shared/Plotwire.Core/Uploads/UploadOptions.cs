using System.Text;
using Plotwire.Input;

namespace Plotwire.Core.Uploads;

/// <summary>
/// What an upload asks for in its object's metadata. Other tools write metadata too, so unknown keys are ignored. A
/// value that is wrong throws a <see cref="JobException"/> when it is read.
/// </summary>
internal sealed class UploadOptions
{
    public const string InvalidOption = "invalid_option";

    private const string Prefix = "plotwire_";

    private static readonly string[] JobFields = ["job_id", "callback_url"];

    private readonly UploadName _name;

    public UploadOptions(UploadName name, IEnumerable<KeyValuePair<string, string>> metadata)
    {
        _name = name;
        foreach (var (key, value) in metadata.Where(entry => !string.IsNullOrEmpty(entry.Value)))
        {
            Values[Normalize(key)] = value;
        }
    }

    /// <summary>The options that are not about how to read the file, each with a line of help.</summary>
    public static IReadOnlyList<(string Name, string Description)> Known { get; } =
    [
        ("dataset", "The dataset's name. Default: the file's name."),
        ("mode", "replace (the default), or merge: add the rows to the dataset by time."),
        ("publish_rows", "true to publish each row on processed-rows."),
        ("chart", "Chart the dataset once it is read: a chart type, auto, or a job's options as JSON."),
        ("callback_url", "Where to report that chart, or that the file failed."),
        ("job_id", "The ID of that chart's job."),
    ];

    /// <summary>Every entry, under its snake_case name.</summary>
    public Dictionary<string, string> Values { get; } = [];

    public string Dataset => Values.GetValueOrDefault("dataset")?.Trim() switch
    {
        null => _name.Dataset,
        var name when UploadName.IsValid(name) => name,
        _ => throw Invalid("dataset", UploadName.Rule),
    };

    public bool Merges => Values.GetValueOrDefault("mode")?.Trim().ToLowerInvariant() switch
    {
        null or "replace" => false,
        "merge" => true,
        _ => throw Invalid("mode", "replace or merge"),
    };

    public bool? PublishesRows => Values.TryGetValue("publish_rows", out var text)
        ? SettingsReader.ParseBoolean(text) ?? throw Invalid("publish_rows", "true or false")
        : null;

    public bool AsksForChart => Values.ContainsKey("chart") || Values.ContainsKey("callback_url");

    public static string Normalize(string key)
    {
        var name = key.ToLowerInvariant().Replace('-', '_');
        return name.StartsWith(Prefix, StringComparison.Ordinal) ? name[Prefix.Length..] : name;
    }

    /// <summary>Builds the chart job for <paramref name="dataset"/>, with the error in its options, if any.</summary>
    public (JobRequest Request, JobException? Fault) ChartJob(string dataset, Limits limits)
    {
        JobException? fault = null;
        var given = new JsonFields([]);
        var chart = Values.GetValueOrDefault("chart", "auto").Trim();
        try
        {
            given = chart.StartsWith('{')
                ? new JsonFields(UserJson.Parse(Encoding.UTF8.GetBytes(chart), limits.JsonDepth))
                : given;
        }
        catch (JobException broken)
        {
            fault = new JobException(broken.Code, $"chart: {broken.Message}", "chart");
        }

        var job = PlainJson.Object(json =>
        {
            if (!chart.StartsWith('{') && chart is not ("auto" or "true"))
            {
                json.WriteString("chart_type", chart);
            }

            string[] replaced = [.. JobFields.Where(Values.ContainsKey)];
            foreach (var name in replaced)
            {
                json.WriteString(name, Values[name]);
            }

            WriteSource(json, dataset, given.Value(JobFieldNames.DataSource) ?? default);
            foreach (var (name, value) in given.All.Except(given.FindAll([.. replaced, .. JobFieldNames.DataSource])))
            {
                json.WritePropertyName(name);
                value.WriteTo(json);
            }
        });
        var request = JobRequest.Read(job, limits.MessageBytes, limits);
        return (request, fault ?? request.Error);
    }

    // The caller may narrow the dates, or pick a symbol out of the file.
    private static void WriteSource(Utf8JsonWriter json, string dataset, JsonElement given)
    {
        json.WriteStartObject("data_source_params");
        json.WriteString("dataset", dataset);
        if (given.ValueKind == JsonValueKind.Object)
        {
            foreach (var field in given.EnumerateObject().Where(field => !NameMatcher.Matches(field.Name, "dataset")))
            {
                field.WriteTo(json);
            }
        }

        json.WriteEndObject();
    }

    private JobException Invalid(string name, string rule) =>
        new(InvalidOption, $"{name} must be {rule}, not '{Excerpt.Of(Values[name])}'.", name);
}
