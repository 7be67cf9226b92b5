using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class DeadLettersCommand : ClientCommand
{
    private const string Route = "v1/dead-letters";

    private static readonly string[] Columns =
    [
        nameof(LetterResponse.Id), nameof(LetterResponse.State), nameof(LetterResponse.Function),
        nameof(LetterResponse.Reason), nameof(LetterResponse.JobId), nameof(LetterResponse.Tries),
        nameof(LetterResponse.CreatedAt),
    ];

    private readonly Argument<string> _id = new("ID") { Description = "The dead letter." };

    private readonly Argument<string[]> _ids = new("ID")
    {
        Description = "The dead letters.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<bool> _all = new("--all") { Description = "Every open dead letter." };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Only list the dead letters." };

    private readonly Option<string?> _workspace = new("--workspace")
    {
        Description = "As the admin: another workspace, or '*' for all.",
        Recursive = true,
    };

    public DeadLettersCommand()
        : base(
            "dead-letters",
            "See and deal with failed events.\nExample: plotwire dead-letters replay --older-than 1h --dry-run")
    {
        Add(_workspace);
        Add(WithFilters(Subcommand("list", "List dead letters, newest first.", "--status parked"), ListAsync));
        Add(WithAction(
            Subcommand("show", "Show a dead letter, with its event.", "7d3e1b0c9a5f4e2d8c6b0a1f3e5d7c9b", _id),
            ShowAsync));
        Add(BulkSubcommand("replay", "Replay dead letters now. It is safe to repeat.", "--reason receiver_failed"));
        Add(BulkSubcommand("discard", "Discard dead letters.", "--older-than 7d --dry-run"));
    }

    private Command WithFilters(
        Command command, Func<ParseResult, ApiClient, Dictionary<string, string>, Task<int>> run)
    {
        var filters = new PassThroughFlags(
            command,
            [
                ("function", "Only dead letters for this function."),
                ("reason", "Only dead letters with this reason, such as receiver_failed."),
                ("older_than", "Only dead letters older than this, such as 2h."),
                ("newer_than", "Only dead letters newer than this."),
                ("job_id", "Only dead letters about this job."),
                ("status", "Only dead letters that are waiting, parked, replayed or discarded. Default: open ones."),
            ]);

        // Api calls it the state, but --state is the folder of serve.
        Dictionary<string, string> Given(ParseResult parsed) => filters.Given(parsed)
            .ToDictionary(filter => filter.Key == "status" ? "state" : filter.Key, filter => filter.Value);

        return WithAction(command, (parsed, api) => run(parsed, api, Given(parsed)));
    }

    private Command BulkSubcommand(string verb, string description, string example) =>
        WithFilters(
            Subcommand(verb, description, example, _ids, _all, _dryRun),
            (parsed, api, filters) => ActAsync(verb, parsed, api, filters));

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api, Dictionary<string, string> filters)
    {
        Output.Items(
            await api.ListAsync<LetterResponse>(InWorkspace(parsed, ApiClient.WithQuery(Route, filters))),
            WantsJson(parsed),
            Columns);
        return CommandLine.Success;
    }

    private async Task<int> ShowAsync(ParseResult parsed, ApiClient api)
    {
        Output.Json(await GetAsync(parsed, api, parsed.GetRequiredValue(_id)));
        return CommandLine.Success;
    }

    private async Task<int> ActAsync(string verb, ParseResult parsed, ApiClient api, Dictionary<string, string> filters)
    {
        var letters = await ChooseAsync(parsed, api, filters);
        if (parsed.GetValue(_dryRun))
        {
            Output.Items(letters, WantsJson(parsed), Columns);
            Output.Note($"That is {letters.Count} to {verb}. Nothing was changed.");
            return CommandLine.Success;
        }

        var changed = new List<LetterResponse>();
        var errors = new List<string>();
        await ProgressDisplay.EachAsync($"{letters.Count} to {verb}", letters, async letter =>
        {
            try
            {
                changed.Add(await api.PostAsync<LetterResponse>(InWorkspace(parsed, $"{Route}/{letter.Id}/{verb}")));
            }
            catch (CommandException error)
            {
                errors.Add(error.Message);
            }
        });

        Output.Items(changed, WantsJson(parsed), Columns);
        return errors.Count == 0
            ? CommandLine.Success
            : throw new CommandException(string.Join(Environment.NewLine, errors.Distinct()));
    }

    private async Task<List<LetterResponse>> ChooseAsync(
        ParseResult parsed, ApiClient api, Dictionary<string, string> filters)
    {
        var ids = parsed.GetValue(_ids) ?? [];
        var isFiltered = filters.Count > 0 || parsed.GetValue(_all);
        if (ids.Length > 0 == isFiltered)
        {
            throw new UsageException("Select dead letters by ID, by filters or with --all.");
        }

        return isFiltered
            ? await api.ListAsync<LetterResponse>(InWorkspace(parsed, ApiClient.WithQuery(Route, filters)))
            : [.. await Task.WhenAll(ids.Select(id => GetAsync(parsed, api, id)))];
    }

    private Task<LetterResponse> GetAsync(ParseResult parsed, ApiClient api, string id) =>
        api.GetAsync<LetterResponse>(InWorkspace(parsed, ApiClient.PathOf("dead-letters", id)));

    private string InWorkspace(ParseResult parsed, string path) =>
        parsed.GetValue(_workspace) is { } workspace ? ApiClient.WithQuery(path, [new("workspace", workspace)]) : path;
}
