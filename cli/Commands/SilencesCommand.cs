using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class SilencesCommand : ClientCommand
{
    private const string Path = "v1/silences";

    private static readonly string[] Columns =
    [
        nameof(SilenceResponse.Id), nameof(SilenceResponse.Alarms), nameof(SilenceResponse.Tags),
        nameof(SilenceResponse.StartsAt), nameof(SilenceResponse.Until), nameof(SilenceResponse.Reason),
    ];

    private readonly Argument<string> _id = new("ID") { Description = "The silence." };

    public SilencesCommand()
        : base("silences", "Stop alarm notices, now or during maintenance.\nExample: plotwire silences list")
    {
        var add = Subcommand("add", "Create a silence.", "--alarms 'shop-*' --duration 2h");
        var flags = new PassThroughFlags(add,
        [
            ("alarms", "Alarm names, separated by commas. Each may end in *."),
            ("tags", "Also silence each alarm that has one of these tags."),
            .. Times,
        ]);
        WithAction(this, ListAsync);
        Add(WithAction(add, (parsed, api) => AddAsync(parsed, api, flags)));
        Add(WithAction(Subcommand("list", "List the silences that have not ended.", ""), ListAsync));
        Add(WithAction(Subcommand("delete", "End a silence now.", "0f3a9c", _id), DeleteAsync));
    }

    public static IReadOnlyList<(string Name, string Help)> Times { get; } =
    [
        ("duration", "For how long, such as 2h."),
        ("until", "Or until when, such as 2027-01-05T06:00:00Z."),
        ("starts_at", "From when. Default: now."),
        ("reason", "The reason, which is kept in the history."),
    ];

    public static int Report(SilenceResponse silence, bool asJson)
    {
        if (asJson)
        {
            Output.Json(silence);
        }
        else
        {
            Output.Line($"Silence {silence.Id} lasts until {Output.Time(silence.Until)}.");
        }

        return CommandLine.Success;
    }

    private async Task<int> AddAsync(ParseResult parsed, ApiClient api, PassThroughFlags flags)
    {
        var body = flags.Body(parsed);
        foreach (var (name, text) in flags.Given(parsed).Where(flag => flag.Key is "alarms" or "tags"))
        {
            body[name] = AlarmFlags.ValueOf(text, isList: true);
        }

        return Report(await api.SendAsync<SilenceResponse>(HttpMethod.Post, Path, body), WantsJson(parsed));
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync<SilenceResponse>(Path), WantsJson(parsed), Columns);
        return CommandLine.Success;
    }

    private async Task<int> DeleteAsync(ParseResult parsed, ApiClient api)
    {
        var id = parsed.GetRequiredValue(_id);
        await api.DeleteAsync(ApiClient.PathOf("silences", id));
        return ReportDeletion(parsed, "id", id, $"Silence {id} is over.");
    }
}
