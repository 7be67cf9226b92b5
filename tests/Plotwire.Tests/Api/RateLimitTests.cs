using CsCheck;
using Microsoft.Extensions.Time.Testing;
using Plotwire.Core.Configuration;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.Api.Keys;
using Plotwire.Tests.OpenApi;

namespace Plotwire.Tests.Api;

public sealed class RateLimitTests
{
    [Fact]
    public async Task A_key_past_its_limit_is_told_how_long_to_wait_and_holds_up_no_other()
    {
        await using var server = await Server.StartAsync("RATE_LIMIT=4/8h");
        var description = await Description.OfAsync(server);
        var admin = new Client(server.Api.Url, Server.AdminKey) { Watcher = description.CheckAsync };
        var (runaway, neighbour) = (await admin.ForWorkspaceAsync("shop"), await admin.ForWorkspaceAsync("shop"));

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 12).Select(id => runaway.PostAsync("/v1/charts", Samples.Job(id))));

        Assert.Equal([(202, 4), (429, 8)], answers.CountBy(answer => answer.Status).Select(Pair).Order());
        var refusal = answers.First(answer => answer.Status == 429);
        Assert.Equal("rate_limited", refusal["code"]);
        Assert.Contains("4 in 28800 s (PLOTWIRE_RATE_LIMIT)", refusal["detail"]);
        Assert.InRange(int.Parse(refusal.Header("Retry-After"), null), 7_000, 7_200);
        Assert.Equal(4, (await neighbour.GetAsync("/v1/charts")).Expect(200).Items.Length);
        (await runaway.GetAsync("/healthz")).Expect(200);
        (await admin.GetAsync("/v1/keys")).Expect(200);

        static (int, int) Pair(KeyValuePair<int, int> count) => (count.Key, count.Value);
    }

    [Fact]
    public void No_key_gets_more_than_it_has_earned_and_whoever_waits_as_told_gets_in() =>
        Gen.Select(Gen.Int[1, 9], Gen.Int[0, 400].Array[1, 80]).Sample(
            (count, pauses) =>
            {
                var clock = new FakeTimeProvider();
                var (rates, start, admitted) = (RatesOf($"{count}/2s", clock), clock.GetUtcNow(), 0);
                foreach (var pause in pauses)
                {
                    clock.Advance(TimeSpan.FromMilliseconds(pause));
                    if (WaitOf(rates) is { } wait)
                    {
                        Assert.True(admitted >= count && wait <= TimeSpan.FromSeconds(2.0001 / count));
                        clock.Advance(wait + TimeSpan.FromMicroseconds(1));
                        Assert.Null(WaitOf(rates));
                    }

                    Assert.True(++admitted <= count + ((clock.GetUtcNow() - start).TotalSeconds * count / 2) + 1e-6);
                }
            },
            seed: "0000000000a1",
            iter: 200,
            threads: 1);

    [Fact]
    public void A_long_rest_earns_no_more_than_one_period()
    {
        var clock = new FakeTimeProvider();
        var rates = RatesOf("3/m", clock);
        rates.Charge(Caller.Admin);

        clock.Advance(TimeSpan.FromDays(1));

        Assert.Equal([null, null, null, TimeSpan.FromSeconds(20)], Enumerable.Range(0, 4).Select(_ => WaitOf(rates)));
    }

    [Theory]
    [InlineData(null, 120_000)]
    [InlineData("off", 150_000)]
    public void A_burst_far_beyond_the_benchmarks_passes(string? setting, int requests)
    {
        var rates = RatesOf(setting, new FakeTimeProvider());

        Assert.DoesNotContain(Enumerable.Range(0, requests), _ => WaitOf(rates) is not null);
    }

    [Theory]
    [InlineData("600")]
    [InlineData("0/1m")]
    [InlineData("-1/1m")]
    [InlineData("5/0s")]
    [InlineData("5/")]
    [InlineData("5/fortnight")]
    public void What_is_no_rate_is_refused_by_its_name(string setting) => Assert.StartsWith(
        "PLOTWIRE_RATE_LIMIT: ", Assert.Throws<SettingsException>(() => RatesOf(setting, TimeProvider.System)).Message);

    private static KeyRateLimiter RatesOf(string? setting, TimeProvider clock) =>
        new(new Settings(name => name == Settings.RateLimitName ? setting : null), clock);

    private static TimeSpan? WaitOf(KeyRateLimiter rates) =>
        ((ApiException?)Record.Exception(() => rates.Charge(Caller.Admin)))?.RetryAfter;
}
