using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Plotwire.Cli.Terminal;

/// <summary>
/// Prints the standard help, then examples. A command lists them at the end of its description, each after "Example: ".
/// They are printed separately, because the standard help would wrap and repeat them.
/// </summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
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
        var exitCode = standard.Invoke(parseResult);
        output.WriteLine(text.ToString().TrimEnd());
        output.WriteLine();
        output.WriteLine("Examples:");
        Array.ForEach(examples, example => output.WriteLine($"  {example}"));
        return exitCode;
    }

    private static string[] PartsOf(Command command) => (command.Description ?? "").Split(Marker);
}
