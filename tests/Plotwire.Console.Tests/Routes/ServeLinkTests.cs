namespace Plotwire.WebConsole.Tests.Routes;

public sealed class ServeLinkTests
{
    private static readonly string Assembly = ChildProcess.BuiltAssembly("cli", "plotwire");

    [Fact]
    public async Task Piped_serve_prints_no_secret_and_takes_no_ticket()
    {
        using var tool = new CliRunner("LOG_LEVEL=debug");
        var (process, api) = await tool.ServeAsync();
        await using var serve = process;

        await Eventually.TrueAsync(
            () => serve.Errors.Contains($"The console is at {api.Url}/", StringComparison.Ordinal));

        (await api.PostAsync("/v1/sign-in", """{"ticket": ""}""")).Expect(401);
        Assert.DoesNotContain("ticket", serve.Errors);
        Assert.DoesNotContain(Server.AdminKey, serve.Errors + serve.Output);
    }

    [Fact]
    public async Task On_a_terminal_serve_prints_a_link_that_signs_in()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This needs the script command of Linux.");
        using var folder = new TempFolder();
        await using var terminal = new ChildProcess(
            Programs.Require("script"),
            ["-qfc", $"exec dotnet '{Assembly}' serve --port 0", "/dev/null"],
            Server.SettingsFrom(),
            folder.Root);

        await Eventually.TrueAsync(() => terminal.Output.Contains("#ticket=", StringComparison.Ordinal));
        var link = terminal.Output.Split(' ', '\r', '\n').Single(word => word.Contains('#')).Split("/#ticket=");
        var answer = await new Client(link[0], null).PostAsync("/v1/sign-in", $$"""{"ticket": "{{link[1]}}"}""");

        Assert.Equal(Server.AdminKey, answer.Expect(200)["key"]);
        Assert.DoesNotContain(Server.AdminKey, terminal.Output);
    }
}
