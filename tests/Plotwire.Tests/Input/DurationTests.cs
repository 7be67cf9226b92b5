using CsCheck;
using Plotwire.Core.Configuration;
using Plotwire.Tests.OpenApi;

namespace Plotwire.Tests.Input;

/// <summary>Every setting and field parses durations with the same grammar.</summary>
public sealed class DurationTests(SharedServer shared) : IClassFixture<SharedServer>
{
    [Theory]
    [InlineData("250ms", 0.25)]
    [InlineData("1.5m", 90)]
    [InlineData(".5s", 0.5)]
    [InlineData("2H", 7_200)]
    [InlineData("5 min", 300)]
    [InlineData("1h30m", 5_400)]
    [InlineData("1 hour 30 minutes", 5_400)]
    [InlineData("daily", 86_400)]
    [InlineData("1w", 604_800)]
    public void A_duration_is_parsed_to_the_right_number_of_seconds(string text, double seconds) =>
        Assert.Equal(seconds, Durations.Parse(text).TotalSeconds);

    [Theory]
    [InlineData("")]
    [InlineData("5")]
    [InlineData("1h30")]
    [InlineData("-1s")]
    [InlineData("1h-1s")]
    [InlineData("1.2.3s")]
    [InlineData("NaNs")]
    [InlineData("99999999999d")]
    [InlineData("1mo")]
    [InlineData("1M")]
    public void Text_without_a_fixed_length_is_refused(string text) =>
        Assert.Throws<FormatException>(() => Durations.Parse(text));

    [Fact]
    public void A_duration_that_Plotwire_writes_is_read_back_unchanged() => Assert.All(
        Gen.Long[0, 3_000_000_000_000].Select(TimeSpan.FromMilliseconds).Cases(500),
        time => Assert.Equal(time, Durations.Parse(Durations.Format(time))));

    [Fact]
    public void No_text_makes_the_parser_throw_or_gives_a_negative_length() => Assert.All(
        Gen.String[Gen.Char["0199. -_hmMsdwyq"], 0, 30].Cases(2_000),
        text => Assert.False(Durations.From(text) < TimeSpan.Zero));

    [Theory]
    [InlineData("1w")]
    [InlineData("2 days")]
    [InlineData("1h30m")]
    [InlineData("1.5h")]
    public async Task A_window_an_interval_a_filter_and_an_alarm_take_the_same_durations(string duration)
    {
        var api = await shared.Server.Api.ForWorkspaceAsync($"w{Guid.NewGuid():N}");
        await api.PostAsync("/v1/metrics", """{"name": "load", "value": 3}""");

        (await api.PostAsync("/v1/render", $$"""
            {"data_source_params": {"metric": "load", "window": "{{duration}}"}, "interval": "{{duration}}",
             "filter": {"time": {"gte": "now-{{duration}}"} } }
            """)).Expect(200);
        (await api.PostAsync("/v1/alarms", $$"""
            {"name": "a", "conditions": {"metric": "load", "window": "{{duration}}", "operator": ">", "threshold": 9} }
            """)).Expect(201);
        (await api.GetAsync($"/v1/dead-letters?older_than={Uri.EscapeDataString(duration)}")).Expect(200);
    }
}
