using System.CommandLine;
using System.Text.Json.Nodes;
using Plotwire.Cli;

namespace Plotwire.Tests.Released;

/// <summary>A program that was written against a release keeps working.</summary>
public sealed class ReleasedInterfaceTests
{
    public static TheoryData<string> Releases => ReleaseFixtures.Releases;

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_released_route_keeps_its_parameters_and_the_fields_of_its_request_and_response(
        string release)
    {
        await using var server = await Server.StartAsync();
        await using var recorded = ReleaseFixtures.Unzip(release, "openapi.json.gz");
        var released = new OpenApiFacts(JsonNode.Parse(recorded)!).List().ToHashSet();

        var current = new OpenApiFacts(JsonNode.Parse((await server.Api.GetAsync("/openapi.json")).Bytes)!)
            .List().ToHashSet();

        Assert.Contains("get /v1/charts/{job_id} 200 application/json .status can be \"failed\"", released);
        var broken = released.Except(current).Where(fact => !OpenApiFacts.IsRequirement(fact))
            .Concat(current.Except(released).Where(fact => OpenApiFacts.IsRequirement(fact)
                && released.Contains(OpenApiFacts.ParentOf(fact))));
        Assert.False(broken.Any(), string.Join('\n', broken));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_released_command_and_flag_exists(string release) => Assert.Empty(
        File.ReadLines(ReleaseFixtures.PathOf(release, "commands.txt")).Except(LinesOf("", CommandLine.Create(), [])));

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_released_setting_is_still_read(string release)
    {
        var source = string.Concat(new[] { "cli", "functions", "shared" }
            .SelectMany(folder => Directory.GetFiles(Checkout.PathOf(folder), "*.cs", SearchOption.AllDirectories))
            .Select(File.ReadAllText));

        Assert.DoesNotContain(
            File.ReadLines(ReleaseFixtures.PathOf(release, "settings.txt")), name => !source.Contains($"\"{name}\""));
    }

    private static IEnumerable<string> LinesOf(string path, Command command, Option[] inherited) =>
    [
        path.Trim(),
        .. command.Options.Concat(inherited)
            .SelectMany(option => option.Aliases.Append(option.Name))
            .Select(flag => $"{path} {flag}".Trim()),
        .. from child in command.Subcommands
           from name in child.Aliases.Append(child.Name)
           from line in LinesOf(
               $"{path} {name}", child, [.. inherited, .. command.Options.Where(option => option.Recursive)])
           select line,
    ];
}
