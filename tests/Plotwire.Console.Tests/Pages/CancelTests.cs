namespace Plotwire.WebConsole.Tests.Pages;

/// <summary>Tests that close a dialog while its work is in progress.</summary>
public sealed class CancelTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    [Fact]
    public async Task Cancel_and_Escape_stop_an_upload()
    {
        await OpenAsync("datasets");
        Func<Task>[] ways = [() => Button("Cancel").ClickAsync(), () => Page.Keyboard.PressAsync("Escape")];

        foreach (var close in ways)
        {
            var upload = await HeldRequest.NextAsync(Page, "PUT", "/v1/uploads/");
            await DropAsync("ACME.csv", Samples.Prices);
            await Button("Save").ClickAsync();
            await upload.MadeAsync();

            await close();

            await Expect(Toast).ToHaveTextAsync("The upload is stopped.");
            await upload.AbortedAsync();
        }
    }

    [Fact]
    public async Task An_upload_that_is_cancelled_too_late_says_so()
    {
        var receipt = await HeldRequest.NextAsync(Page, "GET", "/v1/uploads/");
        await OpenAsync("datasets");
        await DropAsync("ACME.csv", Samples.Prices);
        await Button("Save").ClickAsync();
        await receipt.MadeAsync();

        await Button("Cancel").ClickAsync();

        await Expect(Toast).ToHaveTextAsync("ACME.csv had already arrived, so it will still be read.");
        await receipt.AbortedAsync();
    }

    [Theory]
    [InlineData("soon", "absent_for")]
    [InlineData("25h", "The alarm is added.")]
    public async Task A_response_after_the_dialog_closed_shows_a_toast_and_does_not_navigate(
        string absence, string report)
    {
        var request = await HeldRequest.NextAsync(Page, "POST", "/v1/alarms");
        await OpenAsync("alarms");
        await Button("Add an alarm").ClickAsync();
        await Field("Name").FillAsync("backup");
        await Field("Fires when").SelectOptionAsync("A heartbeat stops");
        await Field("Metric").FillAsync("backup.done");
        await Field("Absent for").FillAsync(absence);
        await Button("Add").ClickAsync();
        await Button("Cancel").ClickAsync();
        await Link("Jobs").ClickAsync();

        await request.ReleaseAsync();

        await Expect(Toast).ToContainTextAsync(report);
        Assert.Equal("#/jobs", await Page.EvaluateAsync<string>("location.hash"));
    }
}
