namespace Plotwire.Alarms.Tests.Lifecycle;

/// <summary>An end-to-end test with no fakes: a real site, the CLI as a process, and real time.</summary>
public sealed class OutageTests
{
    [Fact]
    public async Task An_outage_sends_exactly_two_notices_even_if_serve_is_killed_during_it()
    {
        var (isUp, probes) = (true, 0);
        await using var site = new Loopback(http =>
        {
            http.Response.StatusCode = Volatile.Read(ref isUp) ? 200 : 503;
            Interlocked.Increment(ref probes);
            return Task.CompletedTask;
        });
        Task MoreProbesAsync(int count)
        {
            var enough = Volatile.Read(ref probes) + count;
            return Eventually.TrueAsync(() => Volatile.Read(ref probes) >= enough);
        }

        await using var inbox = new Inbox();
        using var tool = new CliRunner("ALARM_INTERVAL=200ms");
        var (first, api) = await tool.ServeAsync();
        await using (first)
        {
            await inbox.AddChannelsAsync(api, "team");
            (await tool.RunAsync("monitors", "add", "shop", $"{site.Url}", "--interval", "1s")).Expect(0);
            const string Alarm = "alarms add shop-down --monitor shop --consecutive-failures 2 --channels team";
            (await tool.RunAsync(Alarm.Split(' '))).Expect(0);
            await MoreProbesAsync(2);

            Volatile.Write(ref isUp, false);

            // Killing the process after a delivery but before it is recorded would resend it with the same webhook-id.
            await Eventually.GetAsync(() => api.GetAsync("/v1/incidents"), page => page.Text.Contains("\"delivered\""));
            first.Kill();
            await first.ExitAsync();
        }

        (var second, api) = await tool.ServeAsync();
        await using (second)
        {
            await MoreProbesAsync(3);
            Volatile.Write(ref isUp, true);
            await Eventually.TrueAsync(() => inbox.Count >= 2);
            await MoreProbesAsync(2);

            var received = inbox.Take();
            Assert.Equal(
                ["Error: shop is down (shop-down)", "Resolved: shop is up (shop-down)"],
                received.Select(notice => notice.Subject));
            Assert.Equal(received[0].Data.Field("thread"), received[1].Data.Field("thread"));
            Assert.Equal("image/png", (await api.GetAsync(received[1].ChartUrl!)).Expect(200).Header("Content-Type"));
            Assert.Contains(
                "team: delivered", (await tool.RunAsync("alarms", "history", "shop-down")).Expect(0).Output);
        }
    }
}
