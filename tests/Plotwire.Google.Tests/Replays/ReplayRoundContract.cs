using System.Globalization;
using System.Text;
using System.Text.Json;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Documents;
using Plotwire.Core.Events;
using Plotwire.Core.Ports;
using Plotwire.Google.Tests.Contract;

namespace Plotwire.Google.Tests.Replays;

public sealed class ReplayRoundOnThisMachine() : ReplayRoundContract(
    int.Parse(Environment.GetEnvironmentVariable("PLOTWIRE_BACKLOG") ?? "2000", CultureInfo.InvariantCulture))
{
    private protected override Task<BackendUnderTest> StartAsync() => OnThisMachine.StartAsync();
}

[Slow]
public sealed class ReplayRoundOnGoogle() : ReplayRoundContract(backlog: 300)
{
    private protected override Task<BackendUnderTest> StartAsync() => OnGoogle.StartAsync();
}

public abstract class ReplayRoundContract(int backlog) : PortContract
{
    private const int CallsPerReceiver = 32;

    [Fact]
    public async Task A_backlog_for_a_hanging_receiver_is_not_read_and_delays_no_other_and_drains_later()
    {
        await using var worker = new ReplayWorker(Backend);
        var recovery = new TaskCompletionSource();
        worker.During = id => id == "other" ? Task.CompletedTask : recovery.Task;
        await AddManyAsync(worker, "stuck", backlog, _ => ReplayWorker.LetterFor("hanging", minutesAgo: 60));
        await worker.AddAsync("other", ReplayWorker.LetterFor("healthy"));

        var round = worker.RunRoundAsync();
        await Eventually.TrueAsync(() => worker.Started.Count == CallsPerReceiver + 1);
        var reads = worker.DocumentsRead;
        Assert.Contains("other", worker.Started);
        recovery.SetResult();
        await round;
        for (var before = 0; worker.Started.Count > before; await worker.RunRoundAsync())
        {
            before = worker.Started.Count;
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{reads} reads with a backlog of {backlog}");
        Assert.InRange(reads, 1, 110);
        Assert.Equal((backlog + 1, backlog + 1), (worker.Started.Count, worker.Started.Distinct().Count()));
    }

    [Fact]
    public async Task Workspaces_that_share_a_destination_take_turns()
    {
        await using var worker = new ReplayWorker(Backend);
        using var turns = new SemaphoreSlim(0);
        worker.During = _ => turns.WaitAsync();
        await AddManyAsync(worker, "busy", 100, _ => ReplayWorker.LetterFor("prices", "a", minutesAgo: 60));
        var first = worker.RunRoundAsync();
        await Eventually.TrueAsync(() => worker.Started.Count == CallsPerReceiver);

        await worker.AddAsync("quiet", ReplayWorker.LetterFor("prices", "b"));
        var second = worker.RunRoundAsync();
        for (var ended = 1; !worker.Started.Contains("quiet") && worker.Started.Count < 100; ended++)
        {
            turns.Release();
            await Eventually.TrueAsync(() => worker.Started.Count >= CallsPerReceiver + ended);
        }

        Assert.Contains("quiet", worker.Started);
        turns.Release(101);
        await Task.WhenAll(first, second);
    }

    [Fact]
    public async Task A_round_replays_each_due_letter_of_many_queues_and_no_other()
    {
        await using var worker = new ReplayWorker(Backend);
        var random = new Random(1);
        var letters = Enumerable.Range(0, 150).Select(
            _ => ReplayWorker.LetterFor($"{random.Next(20)}", $"w{random.Next(3)}", random.Next(2) == 0 ? 9 : -9))
            .ToList();
        await AddManyAsync(worker, "", letters.Count, index => letters[index]);

        await worker.RunRoundAsync();

        var due = letters.Index().Where(each => each.Item.DueAt < DateTimeOffset.UtcNow);
        Assert.Equal(due.Select(each => $"{each.Index}").Order(), worker.Started.Order());
    }

    [Fact]
    public async Task A_last_try_that_outlasts_its_lease_is_not_parked_by_another_instance()
    {
        await using var worker = new ReplayWorker(Backend, lease: "3s", schedule: "1ms");
        await using var other = new ReplayWorker(Backend);
        DeadLetterState? meanwhile = null;
        worker.During = async id =>
        {
            var firstEnd = (await other.GetAsync(id)).Lease!.Until;
            await Eventually.TrueAsync(() => DateTimeOffset.UtcNow > firstEnd);
            await other.RunRoundAsync();
            meanwhile = (await other.GetAsync(id)).State;
        };
        await worker.AddAsync("slow", ReplayWorker.LetterFor("receiver"));

        await worker.RunRoundAsync();

        Assert.Equal(DeadLetterState.Waiting, meanwhile);
        Assert.Equal(DeadLetterState.Replayed, (await worker.GetAsync("slow")).State);
    }

    [Fact]
    public async Task Letters_that_the_first_release_stored_are_replayed_once()
    {
        await using var worker = new ReplayWorker(Backend);
        foreach (var id in Enumerable.Range(0, 120).Select(number => $"old{number}"))
        {
            var letter = ReplayWorker.LetterFor("receiver") with
            {
                Event = Encoding.UTF8.GetString(ReplayWorker.EventOf(id).Encode().Span),
            };
            var entry = new IndexEntry("due", "*", $"{IndexPosition.OldestFirst(letter.DueAt)} {id}");
            var json = JsonSerializer.Serialize(letter, CoreJson.Default.DeadLetter);
            await Backend.Documents.PutAsync("letters", id, new DocumentContent(1, json, [entry], null), null, default);
        }

        await worker.RunRoundAsync();
        await worker.RunRoundAsync();

        Assert.Equal((120, 120), (worker.Started.Count, worker.Started.Distinct().Count()));
        Assert.Empty(await Backend.Documents.QueryAsync(new DocumentQuery("letters", "due", "*", 1), default));
    }

    private static Task AddManyAsync(ReplayWorker worker, string prefix, int count, Func<int, DeadLetter> letter) =>
        Parallel.ForAsync(
            0,
            count,
            new ParallelOptions { MaxDegreeOfParallelism = 32 },
            async (index, _) => await worker.AddAsync($"{prefix}{index}", letter(index)));
}
