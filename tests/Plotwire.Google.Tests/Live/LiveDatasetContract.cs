using CsCheck;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;
using Plotwire.Google.Tests.Contract;

namespace Plotwire.Google.Tests.Live;

public sealed class LiveDatasetsOnThisMachine() : LiveDatasetContract(histories: 150)
{
    private protected override Task<BackendUnderTest> StartAsync() => OnThisMachine.StartAsync();
}

[Slow]
public sealed class LiveDatasetsOnGoogle() : LiveDatasetContract(histories: 20)
{
    private protected override Task<BackendUnderTest> StartAsync() => OnGoogle.StartAsync();
}

public abstract class LiveDatasetContract(int histories) : PortContract
{
    private const string Rows = "id,n\n1,10\n3,3\n";

    [Fact]
    public async Task Shuffled_repeated_and_partial_changes_end_in_the_same_rows_whenever_they_are_compacted()
    {
        // One generator for all, since CsCheck seeds only the first sample of a run.
        var source = new PCG(1, 9);
        for (var seed = 0; seed < histories; seed++)
        {
            var (history, random) = (History.Any.Generate(source, null, out _), new Random(seed));
            Worker[] workers = [new(Backend), new(Backend)];
            var (shuffled, atOnce) = ($"Shuffled{seed}", $"AtOnce{seed}");

            foreach (var burst in history.Arrivals(shuffled, random).Chunk(random.Next(2, 8)))
            {
                await Task.WhenAll(burst.Select(message => workers[random.Next(2)].ApplyAsync(message))
                    .Append(random.Next(2) == 0 ? workers[random.Next(2)].CompactAsync(shuffled) : Task.CompletedTask));
            }

            await workers[0].ApplyAsync(history.Arrivals(atOnce, random));

            var csv = await workers[1].ReadAsync(shuffled);
            Assert.Equal($"{history} => {history.Expected()}", $"{history} => {History.RowsIn(csv)}");
            Assert.Equal(await new Worker(Backend).ReadAsync(atOnce), csv);
        }
    }

    [Fact]
    public Task A_compaction_that_crashes_at_any_step_loses_nothing_and_the_next_one_cleans_up() => AtEachCallAsync(
        async (klass, step) =>
        {
            var survivor = await PrepareAsync(klass);
            var dying = DyingAt(step, survivor);

            await Record.ExceptionAsync(() => dying.CompactAsync(klass));

            Assert.Equal(Rows, await new Worker(Backend).ReadAsync(klass));
            await survivor.CompactAsync(klass);
            Assert.Equal(Rows, await new Worker(Backend).ReadAsync(klass));
            Assert.Equal((0, 1), (await survivor.LogLengthAsync(klass), await FilesLeftAsync(survivor)));
            return dying;
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task A_change_from_long_ago_that_commits_during_a_compaction_is_kept(bool rivalCompacts) => AtEachCallAsync(
        async (klass, step) =>
        {
            var rival = await PrepareAsync(klass);
            var slow = InterruptedAt(step, async () =>
            {
                await rival.ApplyAsync(History.Message(klass, "create", """{"id": 4, "n": 4}""", second: -1_000_000));
                await (rivalCompacts ? rival.CompactAsync(klass) : Task.CompletedTask);
            });

            await slow.CompactAsync(klass);

            Assert.Equal(slow.Calls < step ? Rows : $"{Rows}4,4\n", await new Worker(Backend).ReadAsync(klass));
            rival.FilesWritten.AddRange(slow.FilesWritten);
            Assert.Equal(1, await FilesLeftAsync(rival));
            return slow;
        });

    [Fact]
    public Task A_read_has_every_row_if_a_compaction_runs_at_any_step() => AtEachCallAsync(async (klass, step) =>
    {
        var compactor = await PrepareAsync(klass);
        var reader = InterruptedAt(step, () => compactor.CompactAsync(klass));

        Assert.Equal(Rows, await reader.ReadAsync(klass));
        return reader;
    });

    [Fact]
    public Task A_dataset_that_is_deleted_during_a_compaction_does_not_come_back() => AtEachCallAsync(
        async (klass, step) =>
        {
            var owner = await PrepareAsync(klass);
            var slow = InterruptedAt(step, async () =>
            {
                await owner.Datasets.DeleteAsync(Workspaces.Default, klass, default);
                await owner.ApplyAsync(History.Message(klass, "create", """{"id": 2, "n": 0}"""));
            });

            await slow.CompactAsync(klass);

            Assert.Equal(slow.Calls < step ? Rows : "id,n\n2,0\n", await new Worker(Backend).ReadAsync(klass));
            return slow;
        });

    [Fact]
    public Task A_change_during_a_deletion_is_deleted_too_or_starts_a_new_readable_dataset() => AtEachCallAsync(
        async (klass, step) =>
        {
            var owner = await PrepareAsync(klass);
            var beginsAfresh = false;
            var slow = InterruptedAt(step, async () =>
            {
                beginsAfresh = await owner.ReadAsync(klass) == "";
                await owner.ApplyAsync(History.Message(klass, "create", """{"id": 2, "n": 0}""", 4));
            });

            Assert.True(await slow.Datasets.DeleteAsync(Workspaces.Default, klass, default));

            Assert.Equal(beginsAfresh ? "id,n\n2,0\n" : "", await new Worker(Backend).ReadAsync(klass));
            return slow;
        });

    [Fact]
    public async Task An_upload_that_was_superseded_stays_so_once_its_dataset_is_live()
    {
        var worker = new Worker(Backend);
        await worker.UploadAsync("Late", """{"id": [1, 3], "n": [1, 3]}""");
        await worker.ApplyAsync(History.Message("Late", "update", """{"id": 1, "n": 10}"""));

        Assert.False(await worker.UploadAsync("Late", """{"id": [2], "n": [2]}""", daysAgo: 1));

        Assert.Equal(Rows, await worker.ReadAsync("Late"));
    }

    [Fact]
    public Task A_first_change_that_dies_at_any_step_leaves_the_upload_readable_and_is_finished_by_its_retry() =>
        AtEachCallAsync(async (klass, step) =>
        {
            var survivor = new Worker(Backend);
            await survivor.UploadAsync(klass, """{"id": [1, 3], "n": [1, 3]}""");
            var (dying, change) = (DyingAt(step, survivor), History.Message(klass, "update", """{"id": 1, "n": 10}"""));

            var fault = await Record.ExceptionAsync(() => dying.ApplyAsync(change));

            Assert.Equal(fault is null ? Rows : "id,n\n1,1\n3,3\n", await new Worker(Backend).ReadAsync(klass));
            await survivor.ApplyAsync(change);
            Assert.Equal(Rows, await new Worker(Backend).ReadAsync(klass));
            return dying;
        });

    [Fact]
    public async Task A_hot_row_takes_every_change_and_a_read_fetches_few_documents()
    {
        var writer = new Worker(Backend);
        await writer.UploadAsync("Hot", $$"""{"id": [{{string.Join(',', Enumerable.Range(1, 5_000))}}]}""");

        foreach (var burst in Enumerable.Range(1, 250).Chunk(50))
        {
            await Task.WhenAll(
                burst.Select(
                    n => writer.ApplyAsync(History.Message("Hot", "update", $$"""{"id": 1, "n": {{n}}}""", n))));
        }

        var reader = new Worker(Backend);
        var lines = (await reader.ReadAsync("Hot")).TrimEnd().Split('\n');
        Assert.Equal(("1,250", 5_001), (lines[1], lines.Length));
        Assert.InRange(reader.DocumentsRead, 1, 110);
    }

    /// <summary>Runs the trial once for each store call that its worker makes, and once with no interference.</summary>
    private static async Task AtEachCallAsync(Func<string, int, Task<Worker>> trial)
    {
        var step = 1;
        while ((await trial($"Step{step}", step)).Calls >= step)
        {
            step++;
        }

        Assert.InRange(step, 5, 100);
    }

    /// <summary>Leaves <see cref="Rows"/> partly in a snapshot and partly in the log.</summary>
    private async Task<Worker> PrepareAsync(string klass)
    {
        var worker = new Worker(Backend);
        await worker.ApplyAsync(
            History.Message(klass, "create", """{"id": 1, "n": 1}"""),
            History.Message(klass, "create", """{"id": 2}"""));
        await worker.CompactAsync(klass);
        await worker.ApplyAsync(History.Message(klass, "destroy", """{"id": 2}""", 1));
        await worker.ApplyAsync(
            History.Message(klass, "update", """{"id": 1, "n": 10}""", 2),
            History.Message(klass, "create", """{"id": 3, "n": 3}""", 3));
        return worker;
    }

    private Worker DyingAt(int step, Worker survivor) => new(Backend)
    {
        BeforeCall = call => call >= step ? throw new BackendException("It is dead.") : Task.CompletedTask,
        FilesWritten = survivor.FilesWritten,
    };

    private Worker InterruptedAt(int step, Func<Task> meanwhile) =>
        new(Backend) { BeforeCall = call => call == step ? meanwhile() : Task.CompletedTask };

    private async Task<int> FilesLeftAsync(Worker worker) =>
        (await Task.WhenAll(worker.FilesWritten.Select(name => Backend.Objects.StatAsync(Bucket.Data, name, default))))
            .Count(file => file is not null);
}
