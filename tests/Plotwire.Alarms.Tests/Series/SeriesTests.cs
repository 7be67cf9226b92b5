using Plotwire.Core.Ports;
using Plotwire.Monitoring;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Tests.Series;

public sealed class SeriesOnSqlite() : SeriesTests(onFirestore: false);

[Slow]
public sealed class SeriesOnFirestore() : SeriesTests(onFirestore: true);

public abstract class SeriesTests(bool onFirestore) : AlarmHostTest(onFirestore)
{
    private static readonly SeriesKey Key = SeriesKey.OfMetric("default", "m");

    /// <summary>Each instance has its own queue and cache, as deployed ones do.</summary>
    private SeriesStore Instance => new(Server.Get<IDocumentStore>(), Server.Get<MonitorSettings>(), Clock);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Shuffled_and_repeated_batches_from_concurrent_instances_are_each_counted_once(int seed)
    {
        var random = new Random(seed);
        var now = DateTimeOffset.FromUnixTimeSeconds(Clock.GetUtcNow().ToUnixTimeSeconds());
        SeriesPoint Make() =>
            new(now.AddSeconds(-random.Next(random.Next(2) == 0 ? 3_600 : 40 * 86_400)), random.Next(-50, 50))
            {
                Failed = random.Next(10) == 0,
                Kind = random.Next(5) == 0 ? "日本\"" : null,
            };
        var batches = Enumerable.Range(0, 12)
            .Select(_ => Enumerable.Range(0, random.Next(1, 300)).Select(_ => Make()).ToArray())
            .ToArray();
        var sendings = batches.Index().Concat(batches.Index().Take(5)).ToArray();
        random.Shuffle(sendings);
        SeriesStore[] instances = [Instance, Instance];

        await Task.WhenAll(
            sendings.Select(
                (batch, turn) => instances[turn % 2].AppendAsync(Key, batch.Item, $"{batch.Index}", default)));

        var all = batches.SelectMany(batch => batch).ToList();
        var series = (await Instance.OpenAsync(Key, default))!;
        Assert.Equal(all.Count, series.End.Count);
        foreach (var from in new[] { now.AddMinutes(-10), now.AddDays(-5) })
        {
            Assert.Equal(Sorted(all.Where(point => point.Time >= from)), Sorted(await series.ReadAsync(from, default)));
        }

        var byHour = all.GroupBy(point => point.Time.ToUnixTimeSeconds() / 3_600)
            .OrderBy(hour => hour.Key)
            .Select(hour => new HourlyRollup(
            DateTimeOffset.FromUnixTimeSeconds(hour.Key * 3_600),
            hour.Count(),
            hour.Count(point => point.Failed),
            hour.Sum(point => point.Value),
            hour.Min(point => point.Value),
            hour.Max(point => point.Value)));
        Assert.Equal(byHour, await series.ReadHoursAsync(now.AddDays(-60), default));
    }

    [Fact]
    public async Task A_view_counts_nothing_twice_when_another_writer_seals_its_tail()
    {
        await PostAsync("m", [.. Enumerable.Repeat(1.0, 600)]);
        var before = (await Instance.OpenAsync(Key, default))!;

        await PostAsync("m", 1);

        Assert.Equal(600, Assert.Single(await before.ReadHoursAsync(default, default)).Count);
    }

    [Fact]
    public async Task Reading_from_a_position_returns_only_later_points_across_blocks()
    {
        await PostAsync("m", [.. Enumerable.Range(0, 100).Select(value => (double)value)]);
        var bookmark = (await Instance.OpenAsync(Key, default))!.End;
        await PostAsync("m", [.. Enumerable.Range(100, 900).Select(value => (double)value)]);

        var points = await (await Instance.OpenAsync(Key, default))!.SinceAsync(bookmark, default);

        Assert.Equal(Enumerable.Range(100, 900), points.Select(point => (int)point.Value));
    }

    [Fact]
    public async Task Old_points_are_left_as_roll_ups_and_those_expire_too()
    {
        await PostAsync("m", [.. Enumerable.Repeat(2.0, 500)]);

        AdvanceClock("9d");
        var later = (await Instance.OpenAsync(Key, default))!;
        AdvanceClock("400d");
        var muchLater = (await Instance.OpenAsync(Key, default))!;

        Assert.Empty(await later.ReadAsync(default, default));
        Assert.Equal(1_000, Assert.Single(await later.ReadHoursAsync(default, default)).Sum);
        Assert.Empty(await muchLater.ReadHoursAsync(default, default));
    }

    [Fact]
    public async Task A_deleted_metric_starts_empty_when_it_is_posted_again()
    {
        await PostAsync("m", [.. Enumerable.Repeat(1.0, 700)]);
        (await Api.DeleteAsync("/v1/metrics/m")).Expect(204);
        await PostAsync("m", [.. Enumerable.Repeat(2.0, 700)]);

        var series = (await Instance.OpenAsync(Key, default))!;

        Assert.Equal(1_400, (await series.ReadAsync(default, default)).Sum(point => point.Value));
        Assert.Equal(1_400, (await series.ReadHoursAsync(default, default)).Sum(hour => hour.Sum));
    }

    private static IEnumerable<SeriesPoint> Sorted(IEnumerable<SeriesPoint> points) =>
        points.OrderBy(point => (point.Time, point.Value, point.Failed, point.Kind));
}
