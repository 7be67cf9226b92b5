using System.Text;
using Plotwire.Core.Jobs;
using Plotwire.Core.Naming;

namespace Plotwire.WebConsole.Tests.Pages;

public sealed class SvgTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    [Fact]
    public async Task A_chart_opens_with_its_own_font_and_its_text_stays_text()
    {
        var job = Samples.Job("svg", more: $""" "format": "svg", "width": 1200, "title": {Json(Hostile.Markup)} """);
        await Api.SubmitAsync(job);
        var url = (await Api.FinishedAsync("svg"))["chart_url"];

        await Page.GotoAsync(url);

        await Expect(Page.Locator("text").First).ToHaveTextAsync(Hostile.Markup);
        Assert.Equal(
            ["loaded", "loaded"],
            await Page.EvaluateAsync<string[]>("document.fonts.ready.then(all => [...all].map(font => font.status))"));
        Assert.Equal(
            (await Api.GetAsync(url)).Header("Content-Security-Policy"),
            (await Api.PostAsync("/v1/render", job)).Header("Content-Security-Policy"));
    }

    [Fact]
    public async Task Text_is_as_wide_as_it_was_measured_whatever_its_script_and_its_spaces()
    {
        await Api.SubmitAsync(Samples.Job("wide", more: """
            "format": "svg", "width": 900, "height": 500, "plot_type": "pie",
            "data": {"name": ["القاهرة الكبرى", "Санкт-Петербург", "a          b", "plain"], "n": [1, 1, 1, 1]}
            """));

        await Page.GotoAsync((await Api.FinishedAsync("wide"))["chart_url"]);

        // Each name is followed by its share, always at the same distance.
        var gaps = await Page.EvaluateAsync<double[]>("""
            document.fonts.ready.then(() => [...document.querySelectorAll('text')]
              .filter(text => !text.textContent.endsWith('%'))
              .map(name => name.nextElementSibling.getBBox().x - name.getBBox().x - name.getBBox().width))
            """);
        Assert.Equal(4, gaps.Length);
        Assert.True(gaps.Max() - gaps.Min() < 2.5, string.Join(", ", gaps));
    }

    [Fact]
    public async Task Script_in_a_stored_chart_would_neither_run_nor_share_the_consoles_origin()
    {
        const string Svg = """
            <svg xmlns="http://www.w3.org/2000/svg" onload="this.id = 'ran'"><script>alert(1)</script></svg>
            """;
        var name = JobOutcomeStore.NewObjectName(Workspace, "svg");
        await Server.Get<JobOutcomeStore>().StoreChartAsync(
            Ids.Random(),
            name,
            JobOutcome.Success(DateTimeOffset.UtcNow, [], "Tampered with"),
            "image/svg+xml",
            Encoding.UTF8.GetBytes(Svg),
            default);

        await Page.GotoAsync($"{Api.Url}/{name}");

        Assert.Equal(["", "null"], await Page.EvaluateAsync<string[]>("[document.documentElement.id, origin]"));
        await Eventually.TrueAsync(() => !PageErrors.IsEmpty);
        await Page.CloseAsync();
        Assert.All(PageErrors, fault => Assert.Contains("Blocked script execution", fault));
        PageErrors.Clear();
    }
}
