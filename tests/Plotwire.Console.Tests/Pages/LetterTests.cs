namespace Plotwire.WebConsole.Tests.Pages;

public sealed class LetterTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    [Fact]
    public async Task A_parked_callback_shows_its_reason_and_payload_and_is_replayed()
    {
        await using var application = new Receiver { ChooseStatus = (_, _) => Task.FromResult(500) };
        await Api.SubmitAsync(Samples.Job(Hostile.Name, application.Url));
        await Api.DeadLettersAsync("state=parked");
        await OpenAsync($"jobs/{Uri.EscapeDataString(Hostile.Name)}");
        await Expect(Steps.Last).ToHaveTextAsync("Parked for manual review");

        await Link("Open the dead letter").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("Receiver failed");
        await Expect(Main).ToContainTextAsync("answered 500");
        await Expect(Page.Locator("pre").First).ToContainTextAsync($"\"name\": \"charts/{Workspace}/….png\"");
        await Expect(Link(Hostile.Name)).ToBeVisibleAsync();
        await AuditAsync();

        application.ChooseStatus = (_, _) => Task.FromResult(200);
        await Button("Replay").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Replayed");
        await application.AcceptedAsync(Hostile.Name);
    }

    [Fact]
    public async Task Dead_letters_are_discarded_only_after_confirmation_and_all_can_be_replayed_at_once()
    {
        await using var application = new Receiver { ChooseStatus = (_, _) => Task.FromResult(500) };
        string[] ids = [Hostile.Name, Hostile.Long, "third"];
        await Task.WhenAll(ids.Select(id => Api.SubmitAsync(Samples.Job(id, application.Url))));
        await Api.DeadLettersAsync("state=parked", ids.Length);
        await OpenAsync("dead-letters");
        await AuditAsync();
        var discard = Rows.Filter(new() { HasText = Hostile.Name }).GetByText("Discard");

        await Button("Discard all").ClickAsync();
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Dialog).ToHaveCountAsync(0);
        await discard.ClickAsync();
        await ConfirmAsync("Discard");
        await Expect(Rows).ToHaveCountAsync(2);

        application.ChooseStatus = (_, _) => Task.FromResult(200);
        await Button("Replay all").ClickAsync();
        await Expect(Toast).ToHaveTextAsync("Replaying 2 letters.");
        await Expect(Main).ToContainTextAsync("Nothing is stuck");
        await Link("Discarded").ClickAsync();
        await Expect(Rows).ToContainTextAsync([Hostile.Name]);
        Assert.DoesNotContain(application.CallsFor(Hostile.Name), call => call.IsAccepted);
    }

    [Fact]
    public async Task Cancel_stops_Discard_all_before_the_next_page()
    {
        await Server.PublishAsync("notifications", "unreadable", ("workspace", Workspace));
        var letter = Assert.Single(await Api.DeadLettersAsync("state=parked"));
        var firstPage = await HeldRequest.NextAsync(Page, "POST", "/v1/dead-letters/discard");
        await OpenAsync("dead-letters");
        await Button("Discard all").ClickAsync();
        await Dialog.GetByRole(AriaRole.Button, new() { Name = "Discard all" }).ClickAsync();
        var route = await firstPage.MadeAsync();

        await Button("Cancel").ClickAsync();
        await Expect(Page.Locator("dialog")).ToHaveCountAsync(0);
        await route.FulfillAsync(new() { Body = Json(new { items = new[] { letter }, next = "more" }) });

        await Expect(Toast).ToHaveTextAsync("Discarded 1 letter.");
        Assert.Single(await Page.RequestsAsync(), request => request.Method == "POST");
    }

    [Fact]
    public async Task The_admin_sees_an_unreadable_message_of_any_workspace_as_text()
    {
        await Server.PublishAsync("notifications", Hostile.Markup, ("workspace", Workspace));
        await Api.DeadLettersAsync("state=parked");
        await OpenAsync("dead-letters", Server.AdminKey);

        await Field("Every workspace").ClickAsync();
        await Rows.Filter(new() { HasText = Workspace }).GetByRole(AriaRole.Link).ClickAsync();

        await Expect(Page.Locator("pre").First).ToHaveTextAsync(Hostile.Markup);
    }
}
