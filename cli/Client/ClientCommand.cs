using System.CommandLine;
using Plotwire.Cli.Commands;
using Plotwire.Cli.Terminal;
using Plotwire.Local;

namespace Plotwire.Cli.Client;

/// <summary>A command that calls Api. By default, it uses the <c>serve</c> of the current folder.</summary>
internal abstract class ClientCommand : Command
{
    private readonly Option<string?> _url = new("--url")
    {
        Description = "Where Api is. Default: PLOTWIRE_URL, or the local serve.",
    };

    private readonly Option<string?> _key = new("--key")
    {
        Description = "A key. Default: PLOTWIRE_KEY, or the admin key.",
    };

    private readonly Option<string> _state = SharedOptions.State();
    private readonly Option<bool> _json = SharedOptions.Json();

    protected ClientCommand(string name, string description)
        : base(name, description)
    {
        foreach (var option in new Option[] { _url, _key, _state, _json })
        {
            option.Recursive = true;
            Add(option);
        }
    }

    protected bool WantsJson(ParseResult parsed) => parsed.GetValue(_json);

    /// <summary>Creates a subcommand. <paramref name="example"/> is the arguments for its help example.</summary>
    protected Command Subcommand(string name, string description, string example, params Symbol[] symbols)
    {
        var verb = new Command(name, $"{description}\nExample: plotwire {Name} {name} {example}".TrimEnd());
        symbols.OfType<Argument>().ToList().ForEach(verb.Add);
        symbols.OfType<Option>().ToList().ForEach(verb.Add);
        return verb;
    }

    /// <summary>Sets the action of <paramref name="command"/>, and passes it a connected client.</summary>
    protected Command WithAction(Command command, Func<ParseResult, ApiClient, Task<int>> run)
    {
        command.SetAction(async (parsed, _) =>
        {
            using var api = Connect(parsed);
            return await run(parsed, api);
        });
        return command;
    }

    protected string StateOf(ParseResult parsed) => parsed.GetRequiredValue(_state) is { Length: > 0 } path
        ? path
        : throw new UsageException("--state needs a folder.");

    protected ApiTarget TargetOf(ParseResult parsed) => ApiTarget.Find(
        parsed.GetValue(_url),
        parsed.GetValue(_key),
        StateFolder.ReadServerFile(parsed.GetRequiredValue(_state)),
        new SettingsReader(Environment.GetEnvironmentVariable));

    /// <summary>Reports a deletion, for which Api returns no body.</summary>
    protected int ReportDeletion(ParseResult parsed, string field, string value, string sentence)
    {
        if (WantsJson(parsed))
        {
            Output.Fields(json =>
            {
                json.WriteString(field, value);
                json.WriteBoolean("deleted", true);
            });
        }
        else
        {
            Output.Note(sentence);
        }

        return CommandLine.Success;
    }

    private ApiClient Connect(ParseResult parsed) => TargetOf(parsed) is { Key: { } key } target
        ? new ApiClient(target.Url, key)
        : throw new CommandException("There is no key. Start `plotwire serve` in this folder, or set PLOTWIRE_KEY.");
}
