using Plotwire.Cli.Server;

namespace Plotwire.WebConsole.Tests.Pages;

public sealed class SignInTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    [Fact]
    public async Task A_key_signs_in_for_this_tab_until_it_signs_out()
    {
        await Page.GotoAsync($"{Api.Url}/#/jobs");
        foreach (var wrong in new[] { "pw_wrong", Hostile.Name })
        {
            await Field("Key").FillAsync(wrong);
            await Button("Sign in").ClickAsync();
            await Expect(Alert).ToHaveTextAsync("This key is unknown, or has been revoked.");
        }

        await AuditAsync();
        await Field("Key").FillAsync($" {Key} ");
        await Button("Sign in").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("Jobs");
        await Page.ReloadAsync();
        await Expect(Page.Locator(".account")).ToContainTextAsync(Workspace);
        Assert.DoesNotContain(Key, await Page.Context.StorageStateAsync() + Page.Url + Server.Logs);

        await Button("Sign out").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("Sign in to Plotwire");
        Assert.Equal(0, await Page.EvaluateAsync<int>("sessionStorage.length"));
    }

    [Fact]
    public async Task A_remembered_key_signs_in_other_tabs_until_it_is_revoked()
    {
        await Page.GotoAsync(Api.Url);
        await StaySignedInAsync(Page, Key);
        var other = await Page.Context.NewPageAsync();
        await other.GotoAsync(Api.Url);
        await Expect(other.Locator("h1")).ToHaveTextAsync("Studio");

        (await Server.Api.DeleteAsync($"/v1/keys/{Key.Split('_')[1]}")).Expect(204);
        await Link("Jobs").ClickAsync();

        await Expect(Main).ToContainTextAsync("Your key no longer works.");
        Assert.DoesNotContain(Key, await Page.Context.StorageStateAsync());
    }

    [Fact]
    public async Task A_tab_keeps_its_workspace_when_another_tab_signs_in_and_signs_out_with_that_tab()
    {
        await Api.UploadAsync($"{Workspace}.csv", Samples.Prices);
        await Server.Api.UploadAsync($"{Workspace}.csv", Samples.Prices);
        var other = await SignInTwoTabsAsync($"datasets/{Workspace}");

        await Button("Delete").ClickAsync();
        await ConfirmAsync("Delete");
        (await Api.GetAsync($"/v1/datasets/{Workspace}")).Expect(404);
        (await Server.Api.GetAsync($"/v1/datasets/{Workspace}")).Expect(200);

        await other.GetByLabel("Sign out").ClickAsync();
        await Expect(Main).ToContainTextAsync("You signed out in another tab.");
        Assert.Equal(0, await Page.EvaluateAsync<int>("localStorage.length + sessionStorage.length"));
    }

    [Fact]
    public async Task A_revoked_key_is_reported_and_the_remembered_key_is_neither_erased_nor_used()
    {
        await SignInTwoTabsAsync("studio");

        (await Server.Api.DeleteAsync($"/v1/keys/{Key.Split('_')[1]}")).Expect(204);
        await Link("Jobs").ClickAsync();

        await Expect(Main).ToContainTextAsync("Your key no longer works.");
        await Page.ReloadAsync();
        await Expect(Page.Locator(".account")).ToContainTextAsync("Admin key");
    }

    [Fact]
    public async Task The_link_of_serve_signs_in_once_and_holds_no_key()
    {
        var links = new List<string>();
        Server.Get<SignInLinks>().Announce(Api.Url, links.Add);

        await Page.GotoAsync(links[0]);
        await Expect(Page.Locator(".account")).ToContainTextAsync("Admin key");
        Assert.DoesNotContain("ticket", Page.Url);
        await Button("Sign out").ClickAsync();
        await Expect(Field("Key")).ToBeVisibleAsync();

        await Page.GotoAsync(links[0]);
        await Expect(Main).ToContainTextAsync("That link has already been used.");
        await Page.GotoAsync(links[1]);
        await Expect(Heading).ToHaveTextAsync("Studio");
        Assert.All(links, link => Assert.DoesNotContain(Server.AdminKey, link));
        Assert.All(links, link => Assert.DoesNotContain(link.Split('=')[1], Server.Logs));
    }

    private static async Task StaySignedInAsync(IPage tab, string key)
    {
        await tab.GetByLabel("Key", new() { Exact = true }).FillAsync(key);
        await tab.GetByLabel("Stay signed in on this device").CheckAsync();
        await tab.GetByRole(AriaRole.Button, new() { Name = "Sign in" }).ClickAsync();
        await Expect(tab.Locator(".shell h1")).ToBeVisibleAsync();
    }

    /// <summary>Remembers this test's key, then the admin key from a second tab, and returns that tab.</summary>
    private async Task<IPage> SignInTwoTabsAsync(string address)
    {
        var other = await Page.Context.NewPageAsync();
        await other.GotoAsync(Api.Url);
        await Expect(other.Locator("h1")).ToHaveTextAsync("Sign in to Plotwire");
        await Page.GotoAsync($"{Api.Url}/#/{address}");
        await StaySignedInAsync(Page, Key);
        await StaySignedInAsync(other, Server.AdminKey);
        return other;
    }
}
