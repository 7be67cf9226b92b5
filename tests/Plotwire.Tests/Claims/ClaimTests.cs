using Microsoft.Extensions.Time.Testing;
using Plotwire.Core.Claims;
using Plotwire.Core.Configuration;
using Plotwire.Core.Naming;
using Plotwire.Local;
using Plotwire.Local.Documents;
using Plotwire.Local.Sqlite;

namespace Plotwire.Tests.Claims;

public sealed class ClaimTests : IDisposable
{
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);

    private readonly FakeTimeProvider _clock = new();
    private readonly TempFolder _folder = new();
    private readonly StateFolder _state;
    private readonly SqliteDatabase _database;

    public ClaimTests() => _database = new SqliteDatabase(_state = new StateFolder(_folder.Root));

    [Fact]
    public async Task A_claim_whose_owner_died_is_taken_over_and_the_old_owner_cannot_finish_or_release_it()
    {
        var (first, _) = await Process().TakeAsync("event", isReplay: false, default);
        Assert.Equal((null, ClaimState.Running), await Process().TakeAsync("event", isReplay: false, default));

        _clock.Advance(Lease);
        var (second, _) = await Process().TakeAsync("event", isReplay: false, default);

        Assert.False(await first!.FinishAsync(ClaimState.Done));
        Assert.False(await first.ReleaseAsync());
        Assert.Equal((null, ClaimState.Running), await Process().TakeAsync("event", isReplay: false, default));
        Assert.True(await second!.FinishAsync(ClaimState.Done));
    }

    [Fact]
    public async Task Only_one_of_many_processes_takes_a_claim_whose_lease_expired()
    {
        await Process().TakeAsync("event", isReplay: false, default);
        _clock.Advance(Lease);

        var tries = await Task.WhenAll(
            Enumerable.Range(0, 20).Select(_ => Task.Run(() => Process().TakeAsync("event", false, default))));

        Assert.Single(tries, result => result.Claim is not null);
    }

    [Fact]
    public async Task Long_work_keeps_its_claim_by_renewing_it()
    {
        var documents = new SqliteDocumentStore(_database);
        var (claim, _) = await Process().TakeAsync("event", isReplay: false, default);

        await claim!.HoldWhileAsync(
            async _ =>
            {
                for (var renewal = 0; renewal < 9; renewal++)
                {
                    var before = await documents.GetAsync("claims", "event", default);
                    _clock.Advance(Lease / 3);
                    await Eventually.GetAsync(
                        () => documents.GetAsync("claims", "event", default), after => after != before);
                    Assert.Null((await Process().TakeAsync("event", isReplay: false, default)).Claim);
                }
            },
            default);

        Assert.True(await claim.FinishAsync(ClaimState.Done));
    }

    [Fact]
    public async Task Work_is_cancelled_once_its_claim_turns_out_to_be_lost()
    {
        var (claim, _) = await Process().TakeAsync("event", isReplay: false, default);
        _clock.Advance(Lease);
        await Process().TakeAsync("event", isReplay: false, default);

        var work = claim!.HoldWhileAsync(held => Task.Delay(Timeout.Infinite, held), default);
        _clock.Advance(Lease / 3);

        await Assert.ThrowsAsync<TaskCanceledException>(() => work.WaitAsync(Eventually.DefaultTimeout));
    }

    [Fact]
    public async Task A_single_process_does_not_wait_for_leases_from_before_its_restart()
    {
        await Process(isOnly: true).TakeAsync("event", isReplay: false, default);
        var restarted = Process(isOnly: true);

        Assert.NotNull((await restarted.TakeAsync("event", isReplay: false, default)).Claim);
        Assert.Null((await restarted.TakeAsync("event", isReplay: false, default)).Claim);
    }

    [Fact]
    public async Task Any_sequence_of_steps_agrees_with_a_simple_model()
    {
        var random = new Random(3);
        for (var round = 0; round < 100; round++)
        {
            await CompareWithModelAsync(
                random.GetItems(["take", "replay", "finish", "defer", "release", "wait"], 25), random);
        }
    }

    public void Dispose()
    {
        _database.Dispose();
        _state.Dispose();
        _folder.Dispose();
    }

    private async Task CompareWithModelAsync(string[] steps, Random random)
    {
        var key = Ids.Random();
        var claims = new Claim?[3];
        (ClaimState? State, Claim? Owner, bool IsOver) model = default;
        foreach (var step in steps)
        {
            var worker = random.Next(claims.Length);
            if (step == "wait")
            {
                _clock.Advance(Lease);
                model.IsOver = true;
            }
            else if (step is "take" or "replay")
            {
                var (claim, _) = await Process().TakeAsync(key, step == "replay", default);
                var isFree = model is { State: null } or { State: ClaimState.Running, IsOver: true }
                    || (model.State == ClaimState.DeadLettered && step == "replay");
                Assert.Equal(isFree, claim is not null);
                model = claim is null ? model : (ClaimState.Running, claims[worker] = claim, false);
            }
            else if (claims[worker] is { } claim)
            {
                ClaimState? next =
                    step == "release" ? null : step == "finish" ? ClaimState.Done : ClaimState.DeadLettered;
                var isSettled = await (next is null ? claim.ReleaseAsync() : claim.FinishAsync(next.Value));
                Assert.Equal(claim == model.Owner, isSettled);
                model = isSettled ? (next, null, false) : model;
                claims[worker] = null;
            }
        }
    }

    private ClaimStore Process(bool isOnly = false)
    {
        var settings = new Settings(_ => null) { IsOnlyProcess = isOnly };
        return new ClaimStore(new SqliteDocumentStore(_database), new Leases(settings, _clock), settings, _clock);
    }
}
