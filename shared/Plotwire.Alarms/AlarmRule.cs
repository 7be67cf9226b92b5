using System.Text.Json;
using Plotwire.Alarms.Conditions;
using Plotwire.Core.Egress;
using Plotwire.Core.Jobs;
using Plotwire.Core.Notifications;

namespace Plotwire.Alarms;

/// <summary>An alarm's definition, read and checked. The definition itself is what is stored.</summary>
internal sealed record AlarmRule(AlarmCondition Condition, IReadOnlyList<string> Channels, Severity Severity)
{
    public const string InvalidCode = "invalid_alarm";

    private const int LongestText = 1_000;
    private const int MostSteps = 10;
    private const int MostTags = 20;

    public static IReadOnlyList<string> Fields { get; } =
    [
        "conditions", "channels", "severity", "description", "runbook_url", "tags", "parent", "escalation", "repeat",
        "no_data",
    ];

    public string? Description { get; private init; }

    public Uri? Runbook { get; private init; }

    public IReadOnlyList<string> Tags { get; private init; } = [];

    /// <summary>The alarm whose incident keeps this one quiet.</summary>
    public string? Parent { get; private init; }

    /// <summary>Who else is told while nobody acknowledges, soonest first.</summary>
    public IReadOnlyList<EscalationStep> Escalation { get; private init; } = [];

    /// <summary>How often everyone is told again while nobody acknowledges.</summary>
    public TimeSpan? Repeat { get; private init; }

    public NoDataChoice NoData { get; private init; }

    /// <exception cref="JobException">A field is wrong.</exception>
    public static AlarmRule Read(JsonElement definition)
    {
        var form = new Form(definition, InvalidCode);
        form.Read.AllowOnly(["name", "enabled", .. Fields]);
        var runbook = form.Read.Text(
            "runbook_url",
            $"an http or https URL of at most {NoticeFormat.Of(LongestText)} characters",
            text => WebUrl.Parse(text)?.AbsoluteUri.Length <= LongestText);
        var rule = new AlarmRule(
            ConditionReader.Read(form),
            form.Channels("channels") ?? [],
            form.Read.Choice<Severity>("severity") ?? Severity.Error)
        {
            Description = form.Read.Text("description", LongestText),
            Runbook = runbook is null ? null : WebUrl.Parse(runbook),
            Tags = form.Texts("tags", MostTags, ChannelNames.Rule, ChannelNames.IsValid) ?? [],
            Parent = form.Name("parent"),
            Escalation = ReadEscalation(form),
            Repeat = form.Duration("repeat"),
            NoData = form.Read.Choice<NoDataChoice>("no_data") ?? default,
        };
        return rule.Condition.Tells is NotifyOn.Moment or NotifyOn.OnlyEnd
            && (rule.Escalation.Count > 0 || form.Has("repeat"))
            ? throw form.Read.Invalid(
                form.Has("repeat") ? "repeat" : "escalation", "left out: this alarm tells only of what is already over")
            : rule;
    }

    private static List<EscalationStep> ReadEscalation(Form alarm)
    {
        var steps = new List<EscalationStep>();
        foreach (var form in alarm.Forms("escalation", MostSteps) ?? [])
        {
            form.Read.AllowOnly(["after", "channels"]);
            var after = form.Duration("after") ?? throw form.Missing("after", "how long after the first notice");
            var channels = form.Channels("channels") is [_, ..] given
                ? given
                : throw form.Missing("channels", "whom to tell");
            steps.Add(steps is [.., var last] && last.After >= after
                ? throw form.Read.Invalid("after", "later than the step before it")
                : new EscalationStep(after, channels));
        }

        return steps;
    }
}

internal sealed record EscalationStep(TimeSpan After, IReadOnlyList<string> Channels);

/// <summary>What an alarm does while its condition has no data, or cannot be judged.</summary>
internal enum NoDataChoice
{
    Keep,
    Resolve,
    Fire,
}
