using System.Text.RegularExpressions;

namespace Plotwire.Deploy.Tests.Script;

/// <summary>Checks our commands against the installed gcloud, which is run only with --help.</summary>
[Slow]
public sealed partial class GcloudFlagTests
{
    private const string Verbs = "access|add|add-iam-policy-binding|cat|cp|create|delete|deploy|describe|disable|enable"
        + "|list|login|modify-push-config|mv|print-access-token|read|resume|rm|seek|submit|update|update-traffic";

    [Fact]
    public async Task Every_flag_that_the_script_or_its_docs_use_is_in_gclouds_help()
    {
        var gcloud = Programs.Require("gcloud");
        var ran = await CommandsOfEveryModeAsync();
        string[] docs = ["docs/deploy.md", "docs/runbook.md", "cloudbuild.yaml"];
        var written = Directory.GetFiles(Checkout.PathOf("deploy")).Concat(docs.Select(Checkout.PathOf));

        var commands = ran.Concat(written.SelectMany(CommandsIn)).ToList();

        Assert.Contains(commands, command => command.Contains("--dead-letter-topic"));
        foreach (var uses in commands.GroupBy(NameOf))
        {
            var known = await FlagsOfAsync(gcloud, uses.Key);
            var unknown = uses.SelectMany(use => Flag().Matches(use)).Select(flag => flag.Value).Except(known).ToList();
            Assert.True(unknown.Count == 0, $"gcloud {uses.Key} has no {string.Join(", ", unknown)}.");
        }
    }

    private static async Task<List<string>> CommandsOfEveryModeAsync()
    {
        await using var project = await StandInProject.DeployedAsync();
        project.Input = $"{StandInProject.Id}\n";
        Deployment[] runs =
        [
            await StandInProject.FirstRunAsync(),
            await project.SucceedAsync("--only=RenderChart", "--canary=5", "--vpc-connector=office"),
            await project.SucceedAsync("--promote"),
            await project.SucceedAsync("--rollback"),
            await project.SucceedAsync("--destroy"),
        ];
        return [.. runs.SelectMany(run => run.CallsTo("gcloud")).Select(call => call.ToString())];
    }

    /// <summary>Each command in a file, with its continued lines.</summary>
    private static IEnumerable<string> CommandsIn(string path)
    {
        var text = File.ReadAllText(path).Replace("\\\n", " ");
        return Command().Matches(text).Select(command => text[command.Index..].Split('\n', '`')[0]);
    }

    private static string NameOf(string command) => Command().Match(command) is { Success: true } match
        ? match.Groups[1].Value
        : throw new InvalidOperationException($"Add the verb of `{command}` to {nameof(Verbs)}.");

    private static async Task<List<string>> FlagsOfAsync(string gcloud, string command)
    {
        using var configuration = new TempFolder();
        var help = await Programs.RunAsync(gcloud, [.. command.Split(' '), "--help"], new()
        {
            ["CLOUDSDK_CONFIG"] = configuration.Root,
            ["CLOUDSDK_CORE_CHECK_GCE_METADATA"] = "false",
            ["CLOUDSDK_CORE_DISABLE_USAGE_REPORTING"] = "true",
            ["CLOUDSDK_COMPONENT_MANAGER_DISABLE_UPDATE_CHECK"] = "true",
        });
        help.AssertExit(0);

        // Read only the sections that declare flags, because the other text also names flags of other commands.
        var declared = Declarations().Matches(Styling().Replace(help.Output, ""));
        var text = string.Concat(declared.Select(section => section.Value));
        return [.. Flag().Matches($"{text.Replace("[no-]", "")} {text.Replace("[no-]", "no-")}").Select(f => f.Value)];
    }

    [GeneratedRegex($@"gcloud ((?:[a-z-]+ ){{1,2}}(?:{Verbs}))(?![\w-])")]
    private static partial Regex Command();

    [GeneratedRegex(@"(?<![\w=-])--[a-z][a-z0-9-]*")]
    private static partial Regex Flag();

    [GeneratedRegex(@"^(SYNOPSIS|GCLOUD WIDE FLAGS)\n( .*\n)+", RegexOptions.Multiline)]
    private static partial Regex Declarations();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Styling();
}
