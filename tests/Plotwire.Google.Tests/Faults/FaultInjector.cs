using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Ports;
using Plotwire.Google.Tests.Deployed;
using Plotwire.Google.Tests.Emulators;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Google.Tests.Faults;

/// <summary>
/// Injects random faults into a deployment. The seed fixes the sequence of choices, but which event gets which choice
/// still depends on timing.
/// </summary>
internal sealed class FaultInjector(Deployment cloud, int seed)
{
    private const int MaxDelayMs = 800;
    private const int MaxKillIntervalMs = 1_500;

    private readonly Random _random = new(seed);
    private readonly ConcurrentDictionary<string, int> _counts = [];

    public IEnumerable<KeyValuePair<string, int>> Counts => _counts.OrderBy(count => count.Key);

    public int Kills => _counts.GetValueOrDefault("processes killed");

    /// <summary>Starts to inject faults into events and callbacks, until the deployment is disposed.</summary>
    public void Begin()
    {
        foreach (var function in GoogleProject.EventFunctions)
        {
            cloud[function.Name].Proxy.DefaultFault = DisturbAsync;
        }

        var charts = cloud.Project.Storage[Bucket.Charts];
        var announce = charts.OnFinalize;
        charts.OnFinalize = stored => Happens(5, "objects announced twice")
            ? Task.WhenAll(announce(stored), announce(stored))
            : announce(stored);
        cloud.Receiver.ChooseStatus = (_, _) => Task.FromResult(Happens(3, "callbacks refused") ? 500 : 200);
    }

    /// <summary>Sends SIGKILL to one instance after another, and replaces each.</summary>
    public async Task KillWhileAsync(Func<bool> shouldContinue)
    {
        // ParseUpload has no part in a job.
        var targets = cloud.Functions.Except([cloud["ParseUpload"]])
            .SelectMany(function => function.Instances.Select((_, instance) => (function, instance)))
            .ToList();
        var random = new Random(seed);
        while (shouldContinue())
        {
            await Task.Delay(random.Next(MaxKillIntervalMs));
            var (function, instance) = targets[random.Next(targets.Count)];
            await function.RestartAsync(instance);
            Count("processes killed");
        }
    }

    public void Count(string what) => _counts.AddOrUpdate(what, 1, (_, count) => count + 1);

    private async Task DisturbAsync(HttpContext http, byte[] body, Func<byte[], Task<Reply>> forward)
    {
        async Task<Reply> DeliverAsync()
        {
            await Task.Delay(Happens(3, "events held back") ? Roll(MaxDelayMs) : 0);
            Count("events delivered");
            return await forward(body);
        }

        var copies = Happens(5, "events delivered twice at once") ? 2 : 1;
        var replies = await Task.WhenAll(Enumerable.Range(0, copies).Select(_ => DeliverAsync()));
        var reply = Happens(10, "answers lost, for a later duplicate") ? new Reply(504, []) : replies[0];
        await reply.WriteAsync(http.Response);
    }

    private bool Happens(int oneIn, string what)
    {
        var happens = Roll(oneIn) == 0;
        if (happens)
        {
            Count(what);
        }

        return happens;
    }

    private int Roll(int sides)
    {
        lock (_random)
        {
            return _random.Next(sides);
        }
    }
}
