using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core;
using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;
using Plotwire.Functions.RunProbes;
using Plotwire.Google.Tests.Emulators;
using Plotwire.Google.Tests.Services;
using Plotwire.Local;
using Plotwire.ProbeModules.Storage;

namespace Plotwire.Probing.Tests.Rounds;

/// <summary>A test with a site, and instances of RunProbes on an empty store.</summary>
public abstract class FleetTest(bool onFirestore) : IAsyncLifetime
{
    private protected const string OwnModules = "modules: {http_2xx: {prober: http}}";
    private protected const string OtherKey = "CHANNEL_KEY=another-key-altogether";

    private readonly Stack<IDisposable> _owned = [];

    private protected static string[] Regions { get; } = ["us", "eu", "asia"];

    private protected Site Site { get; } = new();

    private protected Fleet Fleet { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var ports = onFirestore ? GooglePorts.OnFirestore(await SharedEmulators.FirestoreAsync()) : OnSqlite();
        Fleet = Own(new Fleet(Own(ports).GetRequiredService<IDocumentStore>()));
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Site.DisposeAsync();
        while (_owned.TryPop(out var owned))
        {
            owned.Dispose();
        }
    }

    private protected ProbeRound StartIn(string region) =>
        Fleet.Start($"REGION={region}", $"PROBE_REGIONS={string.Join(',', Regions)}");

    private protected Task<ProbeModuleVersion> SaveModulesAsync(params string[] settings) =>
        Fleet.StartWith(isServe: false, settings)
            .GetRequiredService<ProbeModuleStore>()
            .SaveAsync(Fleet.Workspace, OwnModules, null, default);

    /// <summary>Runs one tick. Each region in turn finds the site up (+), down (-) or does not run (space).</summary>
    private protected async Task VoteAsync(ProbeRound[] rounds, string votes)
    {
        foreach (var (round, vote) in rounds.Zip(votes).Where(ballot => ballot.Second != ' '))
        {
            Site.Status = vote == '+' ? 200 : 500;
            await round.RunAsync(default);
        }

        await Fleet.TickAsync();
    }

    private ServiceProvider OnSqlite()
    {
        var state = Own(new StateFolder(Own(new TempFolder()).Root));
        var services = new ServiceCollection().AddLogging().AddCore(new Settings(_ => null)).AddLocalPorts(state);
        return services.BuildServiceProvider();
    }

    private T Own<T>(T owned)
        where T : IDisposable
    {
        _owned.Push(owned);
        return owned;
    }
}
