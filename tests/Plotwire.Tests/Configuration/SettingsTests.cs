using System.Text.RegularExpressions;
using Plotwire.Core.Configuration;
using Plotwire.Core.DeadLetters;

namespace Plotwire.Tests.Configuration;

public sealed partial class SettingsTests
{
    [Fact]
    public void Every_faulty_setting_is_named_at_once_and_no_secret_is_repeated()
    {
        var given = Server.SettingsFrom(
            "RETRY_SCHEDULE=1s,soon", "MAX_ROWS=-1", "MAX_JOB_BYTES=lots", "EGRESS_ALLOW=10.0.0.0/99", "LEASE=0s",
            "PRICE_URL=https://{symbol}.example/?key=hush", "PUBLIC_URL=ftp://hush", "WEBHOOK_SECRET=whsec_hush!");

        var message = Assert.Throws<SettingsException>(() => new Settings(given.GetValueOrDefault)).Message;

        Assert.All(given.Keys.Except([Settings.AdminKeyName]), name => Assert.Contains($"{name}: ", message));
        Assert.DoesNotContain("hush", message);
    }

    [Fact]
    public void The_default_schedule_spans_about_a_day_and_jitter_never_shortens_a_wait()
    {
        var schedule = RetrySchedule.Parse("10s,100s");

        Assert.InRange(RetrySchedule.Default.Total.TotalHours * 1.1, 23, 25);
        Assert.All(
            Enumerable.Range(0, 200),
            tries => Assert.InRange(schedule.DelayAfter(tries).TotalSeconds / (tries == 0 ? 10 : 100), 1, 1.2));
        Assert.Equal(24, schedule.DelayAfter(0, retryAfter: TimeSpan.FromDays(400)).TotalHours);
    }

    [Fact]
    public void The_manual_describes_each_setting_that_the_code_reads()
    {
        var manual = File.ReadAllText(Checkout.PathOf("docs/settings.md"));
        var names = new[] { "cli", "functions", "shared" }
            .SelectMany(folder => Directory.GetFiles(Checkout.PathOf(folder), "*.cs", SearchOption.AllDirectories))
            .SelectMany(file => SettingName().Matches(File.ReadAllText(file)).Select(match => match.Groups[1].Value))
            .ToHashSet();

        Assert.Contains(Settings.AdminKeyName, names);
        Assert.All(names, name => Assert.Contains($"`{name}`", manual));
    }

    [GeneratedRegex("\"(PLOTWIRE_[A-Z_]+)\"")]
    private static partial Regex SettingName();
}
