using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;

namespace Plotwire.WebConsole.Tests.Pages;

public sealed class ChannelTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    [Fact]
    public async Task A_webhook_is_added_verified_tested_changed_and_deleted()
    {
        var methods = new ConcurrentQueue<string>();
        await using var service = new Loopback(http =>
        {
            methods.Enqueue(http.Request.Method);
            http.Response.StatusCode = http.Request.Method == "PUT" ? 500 : 200;
            return http.Response.WriteAsync(Hostile.Markup);
        });
        await OpenAsync("channels");

        await Button("Add a channel").ClickAsync();
        await Field("Name").FillAsync(Hostile.Name);
        await Field("URL").FillAsync($"{service.Url}private-path");
        await Button("Add").ClickAsync();
        await Expect(Alert).ToContainTextAsync("name must be");
        await Expect(Field("Name")).ToBeFocusedAsync();
        await AuditAsync();
        await Field("Name").FillAsync("hook");
        await ConfirmAsync("Add");

        await Expect(Status).ToHaveTextAsync("Unverified");
        await Button("Verify hook").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Active");
        await Button("Change").ClickAsync();
        await Page.GetByText("Optional settings").ClickAsync();
        await Field("Method").FillAsync("PUT");
        await ConfirmAsync("Save");
        await Button("Test hook").ClickAsync();
        await Expect(Toast).ToContainTextAsync("500");
        Assert.Equal(["POST", "PUT"], methods);
        Assert.DoesNotContain("private-path", await Page.ContentAsync());

        await Button("Disable").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Disabled");
        await Button("Delete").ClickAsync();
        await ConfirmAsync("Delete");
        await Expect(Main).ToContainTextAsync("No channels yet");
    }

    [Fact]
    public async Task The_form_asks_for_what_each_type_of_the_catalog_needs()
    {
        var types = (await Api.GetAsync("/v1/catalog")).Json.List("channel_types");
        await OpenAsync("channels");
        await Button("Add a channel").ClickAsync();

        Assert.Contains(types, type => type.Field("name") == "telegram");
        foreach (var type in types)
        {
            await Field("Type").SelectOptionAsync(type.Field("name"));
            Assert.Equal(
                type.List("fields").Where(field => field.Field("optional") == "False")
                    .Select(field => field.Field("name")).Prepend("name"),
                await Dialog.Locator("[required]").EvaluateAllAsync<string[]>("all => all.map(input => input.name)"));
        }
    }

    [Fact]
    public async Task A_template_is_previewed_as_one_types_saved_and_used_for_a_job()
    {
        var posts = new ConcurrentQueue<string>();
        await using var slack = new Loopback(async http =>
        {
            using var body = new StreamReader(http.Request.Body);
            posts.Enqueue(await body.ReadToEndAsync());
            await http.Response.WriteAsync("ok");
        });
        (await Api.PostAsync("/v1/channels", Json(new { name = "team", type = "slack", url = slack.Url }))).Expect(201);
        await OpenAsync("channels/team");

        await Field("Job").CheckAsync();
        await Field("Body").FillAsync("{{#if title}}");
        await Expect(Alert).ToContainTextAsync("line 1");
        await Field("Body").FillAsync($"Drawn: **{{{{title}}}}** {Hostile.Markup}");
        await Expect(Page.Locator(".well")).ToContainTextAsync("Drawn: *Weekly sales* &lt;img");
        await AuditAsync();
        await Button("Save the template").ClickAsync();
        await Expect(Toast).ToHaveTextAsync("The template is saved.");

        await Api.SubmitAsync(Samples.Job("told", more: """ "title": "Real", "notify": ["team"] """));
        await Page.GotoAsync($"{Api.Url}/#/jobs/told");
        await Expect(Steps.Last).ToHaveTextAsync("team: delivered");
        Assert.Contains("Drawn: ", Assert.Single(posts));
    }
}
