namespace Plotwire.WebConsole.Tests.Pages;

public sealed class MonitorTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    [Fact]
    public async Task A_monitor_is_added_charted_given_an_alarm_and_seen_to_go_down()
    {
        var status = 200;
        await using var site = new Loopback(http =>
        {
            http.Response.StatusCode = status;
            return Task.CompletedTask;
        });
        await OpenAsync("monitors");

        await Button("Add a monitor").ClickAsync();
        await Field("Name").FillAsync("shop");
        await Field("Target").FillAsync($"{site.Url}?q=<script>alert(1)</script>{Hostile.Long}");
        await Field("Every").FillAsync("often");
        await Button("Add").ClickAsync();
        await Expect(Field("Every")).ToHaveAttributeAsync("aria-invalid", "true");
        await Field("Every").FillAsync("1s");
        await ConfirmAsync("Add");
        await Expect(Status).ToHaveTextAsync("Up");
        await ExpectImageAsync(Picture);
        await Expect(Page.Locator(".notes")).ToBeEmptyAsync();

        status = 503;
        await Button("Probe now").ClickAsync();
        await Expect(Toast).ToContainTextAsync("503");
        await Button("Add an alarm").ClickAsync();
        await Field("Name").FillAsync("shop-down");
        await ConfirmAsync("Add");
        await Expect(Status).ToHaveTextAsync("Triggered");
        await Link("shop").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Down");
        await Expect(Page.Locator(".timeline")).ToContainTextAsync("503");
        await AuditAsync();

        await Button("Change").ClickAsync();
        await Page.GetByText("Optional settings").ClickAsync();
        await Field("Description").FillAsync(Hostile.Name);
        await ConfirmAsync("Save");
        await Expect(Main).ToContainTextAsync(Hostile.Name);
        await Button("Disable").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Disabled");
        await Page.Locator(".back").ClickAsync();
        await Expect(Rows).ToContainTextAsync(["<script>alert(1)</script>"]);
        await AuditAsync();
    }

    [Fact]
    public async Task The_modules_of_a_blackbox_file_are_offered_and_a_broken_one_is_refused_with_its_line()
    {
        await OpenAsync("monitors");

        await ChooseFileAsync("Load blackbox.yml", "blackbox.yml", "modules:\n  mine:\n    prober: pigeon\n");
        await Expect(Toast).ToContainTextAsync("line 3");
        await ChooseFileAsync("Load blackbox.yml", "blackbox.yml", "modules: {a: {prober: tcp}, rpc: {prober: grpc}}");
        await Expect(Toast).ToContainTextAsync("modules.rpc.prober");
        await ChooseFileAsync("Load blackbox.yml", "blackbox.yml", "modules:\n  mine:\n    prober: tcp\n");
        await Expect(Toast).ToHaveTextAsync("Loaded 1 module.");
        await Button("Add a monitor").ClickAsync();

        await Expect(Field("Module")).ToContainTextAsync("mine");
    }
}
