using System.CommandLine;
using System.Text.Json.Nodes;
using Plotwire.Data;
using Plotwire.Local;

namespace Plotwire.Cli.Commands;

/// <summary>Options that mean the same in several commands.</summary>
internal static class SharedOptions
{
    public static Option<string> State() => new("--state")
    {
        Description = "The folder that serve keeps its state in.",
        HelpName = "DIR",
        DefaultValueFactory = _ => Environment.GetEnvironmentVariable("PLOTWIRE_STATE") ?? StateFolder.DefaultPath,
    };

    public static Option<bool> Json() => new("--json") { Description = "Print the result as JSON." };

    public static Option<TimeSpan> Timeout() => new("--timeout")
    {
        Description = "How long to wait, such as 30s or 5m.",
        DefaultValueFactory = _ => TimeSpan.FromMinutes(10),
        CustomParser = result =>
        {
            try
            {
                return Durations.Parse(result.Tokens[0].Value);
            }
            catch (FormatException fault)
            {
                result.AddError(fault.Message);
                return default;
            }
        },
    };

    /// <summary>A flag for each of the reader's overrides.</summary>
    public static PassThroughFlags Overrides(Command command) =>
        new(command, ReadOptions.Overrides.Select(option => (option.Name, option.Description)));
}

/// <summary>Flags that are passed on under their snake_case names: --date-order becomes date_order.</summary>
internal sealed class PassThroughFlags
{
    private readonly Dictionary<string, Option<string?>> _options = [];

    public PassThroughFlags(Command command, IEnumerable<(string Name, string Description)> options)
    {
        foreach (var (name, description) in options)
        {
            command.Add(
                _options[name] = new Option<string?>($"--{name.Replace('_', '-')}") { Description = description });
        }
    }

    public JsonObject Body(ParseResult parsed) =>
        new(Given(parsed).Select(flag => KeyValuePair.Create<string, JsonNode?>(flag.Key, flag.Value)));

    public Dictionary<string, string> Given(ParseResult parsed) => _options
        .Where(option => parsed.GetValue(option.Value) is not null)
        .ToDictionary(option => option.Key, option => parsed.GetValue(option.Value)!);
}
