namespace Plotwire.Tests.Faults;

/// <summary>What happens to the real <c>serve</c> process when it is killed, stopped or out of disk.</summary>
[Slow]
public sealed class ProcessFaultTests
{
    [Fact]
    public async Task A_job_that_kills_its_process_every_time_is_parked_and_gets_a_failure_callback()
    {
        await using var receiver = new Receiver();
        ChildProcess? serve = null;
        var fetches = 0;

        // The first fetch is Api's check. Each later one comes from RenderChart, which is killed before the reply.
        await using var source = new Loopback(http =>
        {
            http.Response.StatusCode = 503;
            if (Interlocked.Increment(ref fetches) > 1)
            {
                serve!.Kill();
            }

            return Task.CompletedTask;
        });
        using var tool = new CliRunner($"PRICE_URL={source.Url}{{symbol}}", "RETRY_SCHEDULE=10ms,10ms");
        (serve, var api) = await tool.ServeAsync();
        await api.SubmitAsync(Samples.Job("innocent", receiver.Url));
        await api.PostAsync("/v1/charts", Samples.PriceJob("poison", "ACME", receiver.Url))
            .ContinueWith(_ => 0, TaskScheduler.Default);

        while (receiver.CallsFor("poison").Count == 0)
        {
            await Eventually.TrueAsync(() => serve.HasExited || receiver.CallsFor("poison").Count > 0);
            if (serve.HasExited)
            {
                await serve.DisposeAsync();
                (serve, api) = await tool.ServeAsync();
            }
        }

        await using (serve)
        {
            Assert.Equal("retries_exhausted", (await receiver.AcceptedAsync("poison"))["error_code"]);
            Assert.Equal("completed", (await receiver.AcceptedAsync("innocent"))["status"]);
            Assert.Equal("poison", Assert.Single(await api.DeadLettersAsync("state=parked")).Field("job_id"));
            Assert.Equal(1 + 5 + 2, fetches);
        }
    }

    [Fact]
    public async Task Sigterm_finishes_what_it_can_and_releases_the_rest_for_the_next_start()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        await using var receiver = new Receiver();
        var stopping = new TaskCompletionSource<int>();
        receiver.ChooseStatus =
            (call, _) => call.JobId == "slow" ? stopping.Task : new TaskCompletionSource<int>().Task;
        using var tool = new CliRunner("REPLY_TIMEOUT=1h");
        var (first, api) = await tool.ServeAsync();
        await using (first)
        {
            await api.SubmitAsync(Samples.Job("slow", receiver.Url));
            await api.SubmitAsync(Samples.Job("stuck", receiver.Url));
            await Eventually.TrueAsync(() => receiver.Calls.Count == 2);

            await first.TerminateAsync();
            stopping.SetResult(200);

            Assert.Equal(0, await first.ExitAsync());
        }

        receiver.ChooseStatus = (_, _) => Task.FromResult(200);
        await using var second = (await tool.ServeAsync()).Process;
        await receiver.AcceptedAsync("stuck");
        Assert.Equal((1, 2), (receiver.CallsFor("slow").Count, receiver.CallsFor("stuck").Count));
    }

    [Fact]
    public async Task A_full_disk_gives_503_and_every_job_that_got_202_is_called_back_once_there_is_room()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The disk is filled with Linux's limit on the size of files.");
        await using var receiver = new Receiver();
        using var tool = new CliRunner("RETRY_SCHEDULE=1s,1s,1s,1s,1s");

        // The runtime's double mapping of code needs a large file of its own.
        tool.Settings["DOTNET_EnableWriteXorExecute"] = "0";
        var (withFullDisk, api) = await tool.ServeAsync(shell: "trap '' XFSZ; ulimit -f 2000");
        var accepted = new List<string>();
        await using (withFullDisk)
        {
            var upload = await api.PutAsync("/v1/uploads/big.csv", new byte[4 << 20]);
            var answer = await Eventually.GetAsync(
                async () =>
                {
                    var next = await api.PostAsync("/v1/charts", Samples.Job(accepted.Count, receiver.Url));
                    accepted.AddRange(next.Status == 202 ? [next["job_id"]] : []);
                    return next;
                },
                next => next.Status != 202);

            Assert.Equal((503, 503), (upload.Status, answer.Status));
            Assert.False(withFullDisk.HasExited);
        }

        await using var withFreeDisk = (await tool.ServeAsync()).Process;
        Assert.NotEmpty(accepted);
        await Task.WhenAll(accepted.Select(receiver.AcceptedAsync));
    }
}
