using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Plotwire.Cli.Files;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

/// <summary>An alarm's fields as flags. What they cannot say, such as an escalation, comes from a file.</summary>
internal sealed class AlarmFlags
{
    public const string Unset = "default";

    private static readonly string[] Lists = ["channels", "tags", "trigger_on", "status_codes"];
    private static readonly string[] Numbers =
        ["consecutive_failures", "consecutive_successes", "threshold", "objective"];

    private readonly Option<string?> _file = new("--file")
    {
        Description = "A JSON file of the alarm. Flags override it.",
    };
    private readonly NamedOptions _fields;
    private readonly NamedOptions _conditions;

    public AlarmFlags(Command command)
    {
        command.Add(_file);
        _fields = new NamedOptions(command,
        [
            ("channels", "Whom to tell, with commas between."),
            ("severity", "info, warning, error or critical. Default: error."),
            ("description", "Goes into each notice."),
            ("runbook_url", "The notice's link."),
            ("tags", "For lists and silences, with commas between."),
            ("parent", "The alarm whose incident keeps this one quiet."),
            ("repeat", "Tell again so often, until it is acknowledged."),
            ("no_data", "keep, resolve or fire. Default: keep."),
        ]);
        _conditions = new NamedOptions(command,
        [
            ("monitor", "The monitor to watch."),
            ("trigger_on", "down, up or degraded, with commas between. Default: down,up."),
            ("consecutive_failures", "The bad results in a row that fire it. Default: 1."),
            ("consecutive_successes", "The good ones that resolve it. Default: 1."),
            ("response_time", "Slower than this is degraded, such as 800ms."),
            ("status_codes", "Statuses that count as down, such as 404,5xx."),
            ("metric", "The metric to watch."),
            ("divided_by", "Watch its ratio to this metric."),
            ("dataset", "The dataset to watch."),
            ("column", "Its column of values."),
            ("time_column", "Its column of times."),
            ("aggregate", "sum, count, mean, min, max, last, or a percentile such as p95."),
            ("operator", "gt, gte, lt, lte, eq or ne."),
            ("threshold", "What the aggregate is compared with."),
            ("window", "Over how long. Default: 5m."),
            ("for", "How long it must be true."),
            ("absent_for", "Fire when the metric has not reported for so long."),
            ("baseline", "Fire when it strays from what it was over this time."),
            ("objective", "Fire when this percentage's error budget burns."),
            ("on", "every_event or first_of_kind."),
        ]);
    }

    public static JsonNode? ValueOf(string text, bool isList) =>
        text is Unset or "" ? null
        : isList ? new JsonArray([.. text.Split(',', StringSplitOptions.TrimEntries)])
        : text;

    /// <param name="parsed">The command line.</param>
    /// <param name="old">The alarm that is being changed, whose other conditions stay.</param>
    public async Task<JsonObject> BodyAsync(ParseResult parsed, AlarmResponse? old)
    {
        var body = parsed.GetValue(_file) is { } path ? JsonObject.Create(await InputFiles.ReadObjectAsync(path))! : [];
        foreach (var (name, text) in _fields.Given(parsed))
        {
            body[name] = ValueOf(name, text);
        }

        foreach (var (name, text) in _conditions.Given(parsed))
        {
            var conditions =
                (body["conditions"] ??= JsonObject.Create(old?.Conditions ?? JsonElement.Parse("{}")))
                as JsonObject ?? throw new CommandException("conditions must be an object.");
            conditions.Remove(name);
            if (ValueOf(name, text) is { } value)
            {
                conditions[name] = value;
            }
        }

        return old is null || body.Count > 0
            ? body
            : throw new UsageException("Say what to change, such as --severity critical.");
    }

    private static JsonNode? ValueOf(string name, string text) =>
        Numbers.Contains(name)
            && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : ValueOf(text, Lists.Contains(name));
}
