using System.Text.RegularExpressions;

namespace Plotwire.WebConsole.Tests.Pages;

public sealed class JobTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    private ILocator Tiles => Page.Locator(".tile");

    [Fact]
    public async Task A_new_job_appears_with_its_thumbnail_and_its_timeline_has_each_attempt()
    {
        var calls = 0;
        await using var application =
            new Receiver { ChooseStatus = (_, _) => Task.FromResult(++calls < 3 ? 503 : 200) };
        await Api.SubmitAsync(Samples.Job(Hostile.Long, more: """ "format": "pdf" """));
        await OpenAsync("jobs");
        await Link(Hostile.Long).FocusAsync();

        var more = $$""" "format": "svg", "metadata": {{Json(new { by = Hostile.Markup })}}, "<b>": 1 """;
        await Api.SubmitAsync(Samples.Job(Hostile.Name, application.Url, more));
        await Expect(Tiles).ToContainTextAsync(["Completed", "PDF"]);
        await ExpectImageAsync(Tiles.First.Locator("img"));
        await Expect(Link(Hostile.Long)).ToBeFocusedAsync();
        await AuditAsync();

        await Link(Hostile.Name).ClickAsync();
        await Expect(Heading).ToHaveTextAsync(Hostile.Name);
        await Expect(Steps).ToHaveTextAsync(
            ["Submitted", "Drawn", "Callback failed", "Callback failed", "Callback delivered"]);
        await Expect(Main).ToContainTextAsync("answered 503");
        await Expect(Main).ToContainTextAsync("'<b>'");
        await Expect(Page.Locator("pre")).ToContainTextAsync(Hostile.Markup);
        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await AuditAsync();
    }

    [Fact]
    public async Task A_new_webhook_secret_is_shown_once_and_signs_the_next_callback()
    {
        await using var application = new Receiver();
        await OpenAsync("jobs");

        await Button("Webhook secret").ClickAsync();
        await Page.GetByLabel("The current secret also signs").SelectOptionAsync("0s");
        await AuditAsync();
        await Button("Make the secret").ClickAsync();
        var secret = await Page.Locator("dialog pre").InnerTextAsync();
        await AuditAsync();
        await Button("Done").ClickAsync();
        await Api.SubmitAsync(Samples.Job("signed", application.Url));

        await Expect(Page.Locator("dialog")).ToHaveCountAsync(0);
        await Eventually.TrueAsync(() => application.Calls.Count > 0);
        Assert.True(application.Calls[0].IsSignedWith(secret));
        Assert.False(application.Calls[0].IsSignedWith(Receiver.Secret));
    }

    [Fact]
    public async Task A_job_that_failed_and_was_sent_again_shows_both_runs()
    {
        var job = Samples.PriceJob("a/../b", "LATE");
        await Server.PublishAsync("chart-jobs", job, ("workspace", Workspace));
        await OpenAsync("jobs");
        await Link("a/../b").ClickAsync();
        await Expect(Page.Locator(".empty")).ToContainTextAsync("there is no dataset named 'LATE'");

        await Api.UploadAsync("LATE.csv", Samples.Prices);
        await Api.SubmitAsync(job);
        await Eventually.GetAsync(
            () => Api.GetAsync("/v1/charts"), page => page.Items[0].Field("status") == "completed");
        await Page.ReloadAsync();

        await Expect(Steps).ToHaveTextAsync(["Failed", "Submitted again", "Drawn"]);
    }

    [Fact]
    public async Task A_page_that_loses_its_server_says_so_keeps_what_it_shows_and_recovers()
    {
        await Page.Clock.InstallAsync();
        await Api.SubmitAsync(Samples.Job("kept"));
        await Api.FinishedAsync("kept");
        await OpenAsync("jobs");
        await ExpectImageAsync(Tiles.Locator("img"));

        await Page.Context.SetOfflineAsync(true);
        await Page.Clock.RunForAsync(5_000);
        await Expect(Main).ToContainTextAsync("This may be out of date. Plotwire does not answer.");
        await Expect(Tiles).ToHaveCountAsync(1);
        await Page.Context.SetOfflineAsync(false);
        await Page.Clock.RunForAsync(5_000);

        await Expect(Page.Locator(".notice")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Jobs_come_in_pages_and_one_is_found_by_an_ID_too_long_for_a_double()
    {
        const long Id = 9_007_199_254_740_993;
        await Api.SubmitAsync(Samples.Job(Id));
        await Api.SubmitAsync(Samples.Job(Id, more: """ "title": "Second" """));
        await Task.WhenAll(Enumerable.Range(0, 24).Select(number => Api.SubmitAsync(Samples.Job(number))));
        await OpenAsync("jobs");
        await Expect(Tiles).ToHaveCountAsync(24);

        await Link("Next page").ClickAsync();
        await Expect(Tiles.Locator("a")).ToHaveTextAsync([$"{Id}", $"{Id}"]);
        await Field("Go to a job ID").FillAsync($"{Id}");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Picture).ToHaveAttributeAsync("alt", new Regex("Second"));
        await Page.Locator(".rows a").ClickAsync();

        await Expect(Picture).ToHaveAttributeAsync("alt", new Regex("^(?!.*Second)"));
    }
}
