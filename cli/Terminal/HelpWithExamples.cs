using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Plotwire.Cli.Terminal;

/// <summary>
/// The usual help, and then examples. A command gives those as the last lines of its description, each after
/// "Example: ". They are printed apart, since help would wrap them, and repeat them in the list of commands.
/// </summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    private const string Marker = "\nExample: ";

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new HelpWithExamples((HelpAction)option.Action!);
    }

    public static string[] ExamplesOf(Command command) => PartsOf(command)[1..];

    public override int Invoke(ParseResult parseResult)
    {
        var command = parseResult.CommandResult.Command;
        var examples = ExamplesOf(command);
        foreach (var shown in command.Subcommands.Append(command))
        {
            shown.Description = PartsOf(shown)[0];
        }

        using var text = new StringWriter();
        var output = parseResult.InvocationConfiguration.Output;
        parseResult.InvocationConfiguration.Output = text;
        var exitCode = usual.Invoke(parseResult);
        output.WriteLine(text.ToString().TrimEnd());
        output.WriteLine();
        output.WriteLine("Examples:");
        Array.ForEach(examples, example => output.WriteLine($"  {example}"));
        return exitCode;
    }

    private static string[] PartsOf(Command command) => (command.Description ?? "").Split(Marker);
}
