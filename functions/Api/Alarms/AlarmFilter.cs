using Plotwire.Notifications;

namespace Plotwire.Functions.Api.Alarms;

/// <summary>Which alarms a list shows. Deleted ones show only when they are asked for.</summary>
internal sealed class AlarmFilter
{
    private readonly AlarmStatus[]? _states;
    private readonly Severity[]? _severities;
    private readonly ApiRequest _request;

    public AlarmFilter(ApiRequest request)
    {
        request.RefuseUnknownParameters();
        _request = request;
        _states = Choices<AlarmStatus>("state");
        _severities = Choices<Severity>("severity");
    }

    public static IEnumerable<(string Name, string Description)> Parameters =>
    [
        ("state", "One or more states, separated by commas. Default: all except deleted."),
        ("severity", "One or more severities, separated by commas."),
        ("tag", "Only alarms with this tag."),
        ("channel", "Only alarms that name this channel."),
        ("monitor", "Only alarms that watch this monitor."),
        ("metric", "Only alarms that watch this metric."),
        ("dataset", "Only alarms that watch this dataset."),
        ("q", "Text in the name or the description."),
    ];

    public bool Passes(AlarmResponse alarm)
    {
        var conditions = alarm.Conditions;
        return (_states?.Contains(alarm.State) ?? alarm.DeletedAt is null)
            && _severities?.Contains(alarm.Severity) != false
            && Matches("tag", alarm.Tags.Contains)
            && Matches(
                "channel", alarm.Channels.Concat(alarm.Escalation.SelectMany(step => step.Channels)).Contains)
            && Matches("monitor", name => RefersTo(conditions, "monitor", name))
            && Matches(
                "metric", name => RefersTo(conditions, "metric", name) || RefersTo(conditions, "divided_by", name))
            && Matches("dataset", name => RefersTo(conditions, "dataset", name))
            && Matches(
                "q", text =>
                    $"{alarm.Name}\n{alarm.Description}".Contains(text, StringComparison.OrdinalIgnoreCase));
    }

    private static bool RefersTo(JsonElement part, string field, string name) => part.ValueKind == JsonValueKind.Array
        ? part.EnumerateArray().Any(item => RefersTo(item, field, name))
        : part.ValueKind == JsonValueKind.Object
            && part.EnumerateObject().Any(entry => entry.Name is "all_of" or "any_of"
            ? RefersTo(entry.Value, field, name)
            : entry.Name == field && entry.Value.ToString() == name);

    private bool Matches(string parameter, Func<string, bool> test) =>
        _request.Query(parameter) is not { } text || test(text);

    private T[]? Choices<T>(string parameter)
        where T : struct, Enum
    {
        var known = Enum.GetValues<T>().ToDictionary(choice => PlainJson.NameOf(choice));
        var given = _request.Query(parameter)?.Split(',');
        return given?.All(known.ContainsKey) == false
            ? throw ApiException.Invalid(parameter, $"one or more of {string.Join(", ", known.Keys)}, with commas")
            : given?.Select(name => known[name]).ToArray();
    }
}
