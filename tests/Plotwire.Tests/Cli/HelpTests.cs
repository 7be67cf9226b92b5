using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Plotwire.Cli;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Configuration;

namespace Plotwire.Tests.Cli;

public sealed partial class HelpTests
{
    private static readonly RootCommand Root = CommandLine.Create();

    private static IEnumerable<(string Name, Command Command)> Commands => WithSubcommands("plotwire", Root);

    [Fact]
    public void Every_command_has_an_example() =>
        Assert.Empty(
            Commands.Where(entry => HelpWithExamples.ExamplesOf(entry.Command).Length == 0)
                .Select(entry => entry.Name));

    [Fact]
    public void Every_example_parses_and_runs_its_own_command() => Assert.All(
        Commands.SelectMany(
            entry => HelpWithExamples.ExamplesOf(entry.Command).Select(example => (entry.Name, example))),
        entry =>
        {
            Assert.Contains($"{entry.Name} ", $"{entry.example} ");
            Assert.Empty(ParseErrorsOf(entry.example));
        });

    [Fact]
    public void Every_command_line_in_the_manual_parses()
    {
        var pages = Directory.GetFiles(Checkout.PathOf("docs"), "*.md")
            .Concat(new[] { "README.md", "examples/README.md", "cli/Package/README.md" }.Select(Checkout.PathOf));
        var lines = pages
            .SelectMany(page => CommandInManual().Matches(File.ReadAllText(page).Replace("\\\n", " ")))
            .Select(match => match.Value)
            .ToList();

        Assert.Contains("plotwire serve", lines);
        Assert.All(lines, line => Assert.Empty(ParseErrorsOf(line)));
    }

    [Theory]
    [InlineData("plotwire render 'a b.csv' -o a.png --colour red")]
    [InlineData("plotwire keys revoke > key.txt")]
    public void An_example_that_is_wrong_is_noticed(string example) => Assert.NotEmpty(ParseErrorsOf(example));

    [Fact]
    public void Every_command_but_serve_takes_json() => Assert.Equal(
        ["plotwire", "plotwire serve"],
        Commands
            .Where(entry => !Root.Parse($"{entry.Name["plotwire".Length..]} --json").Tokens
                .Any(token => token is { Value: "--json", Type: TokenType.Option }))
            .Select(entry => entry.Name));

    [Fact]
    public void The_manual_names_every_command()
    {
        var manual = File.ReadAllText(Checkout.PathOf("docs/cli.md"));

        Assert.All(Root.Subcommands, command => Assert.Matches($"\\| `{command.Name}[ `]", manual));
    }

    [Fact]
    public async Task Help_ends_with_examples_even_without_arguments_and_version_matches_the_release()
    {
        using var tool = new CliRunner();

        var runs =
            await Task.WhenAll(tool.RunAsync(), tool.RunAsync("keys", "revoke", "-h"), tool.RunAsync("--version"));

        Assert.All(runs, run => Assert.Equal((0, ""), (run.ExitCode, run.Errors)));
        Assert.Matches(@"(?s)Commands:.*doctor.*\n\nExamples:\n  plotwire demo\n", runs[0].Output);
        Assert.Matches(@"\n\nExamples:\n  plotwire keys revoke \w+\n\z", runs[1].Output);
        Assert.DoesNotContain("Example: ", runs[0].Output + runs[1].Output);
        Assert.Equal(Release.Version, runs[2].Output.Trim().Split('+')[0]);
    }

    private static IEnumerable<(string Name, Command Command)> WithSubcommands(string name, Command command) =>
        command.Subcommands.SelectMany(
            child => WithSubcommands($"{name} {child.Name}", child)).Prepend((name, command));

    /// <summary>Splits a line as a shell would, and parses the words that the tool would be given.</summary>
    private static IEnumerable<string> ParseErrorsOf(string line)
    {
        string[] words =
        [
            .. Word().Matches(line).Select(match => match.Value)
                .SkipWhile(word => word != "plotwire")
                .Skip(1)
                .TakeWhile(word => word[0] is not ('>' or '<' or '|' or '#' or '&'))
                .Select(word => Quoted().Replace(word, "$1$2")),
        ];
        return Root.Parse(words, new() { ResponseFileTokenReplacer = null }).Errors.Select(error => error.Message);
    }

    [GeneratedRegex("""('[^']*'|"[^"]*"|\S)+""")]
    private static partial Regex Word();

    [GeneratedRegex("'([^']*)'|\"([^\"]*)\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^plotwire ('[^']*'|.)*", RegexOptions.Multiline)]
    private static partial Regex CommandInManual();
}
