using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Plotwire.Core.Functions;
using Plotwire.Functions.Api;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.EvaluateAlarms;
using Plotwire.Functions.NotifyBuild;
using Plotwire.Functions.NotifyCaller;
using Plotwire.Functions.ParseUpload;
using Plotwire.Functions.RenderChart;
using Plotwire.Functions.RetryDeadLetter;
using Plotwire.Functions.RunProbes;
using Plotwire.Functions.SendNotification;
using Plotwire.Functions.SyncModel;
using Plotwire.Google;
using Plotwire.Hosting;
using Plotwire.Local;
using Plotwire.Local.Queue;

namespace Plotwire.Cli.Server;

/// <summary>All of Plotwire in one process: Api, and every event function behind the local queue.</summary>
internal sealed class LocalServer(WebApplication app, StateFolder state, string url) : IAsyncDisposable
{
    public static IReadOnlyList<EventFunction> EventFunctions { get; } =
    [
        RenderChartFunction.Definition,
        NotifyCallerFunction.Definition,
        ParseUploadFunction.Definition,
        SyncModelFunction.Definition,
        RetryDeadLetterFunction.Definition,
        SendNotificationFunction.Definition,
        NotifyBuildFunction.Definition,
        RunProbesFunction.Definition,
        EvaluateAlarmsFunction.Definition,
    ];

    public string Url => url;

    public StateFolder State => state;

    public IServiceProvider Services => app.Services;

    /// <exception cref="SettingsException">The state is in use, the port is taken, or a setting is wrong.</exception>
    public static async Task<LocalServer> StartAsync(
        string statePath,
        IPEndPoint endpoint,
        Func<string, string?> environment,
        Action<IServiceCollection>? customize = null)
    {
        var state = new StateFolder(statePath);
        Socket? socket = null;
        WebApplication? app = null;
        try
        {
            // Bind first: chart URLs contain the port, and with port 0 it is known only after binding.
            socket = Bind(endpoint);
            endpoint = (IPEndPoint)socket.LocalEndPoint!;
            var url = LocalSettings.UrlOf(endpoint);
            var secrets = state.Save(state.ReadOrMakeSecrets() with { Url = url });

            app = Build(state, socket, LocalSettings.Read(environment, endpoint, secrets), customize);
            await app.Services.GetRequiredService<EventQueue>().RecoverAsync();
            await app.StartAsync();
            return new LocalServer(app, state, url);
        }
        catch
        {
            await (app?.DisposeAsync() ?? default);
            socket?.Dispose();
            state.Dispose();
            throw;
        }
    }

    public Task WaitForShutdownAsync() => app.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        if (!app.Lifetime.ApplicationStopped.IsCancellationRequested)
        {
            await app.StopAsync();
        }

        await app.DisposeAsync();
        state.Dispose();
    }

    private static Socket Bind(IPEndPoint endpoint)
    {
        try
        {
            return SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);
        }
        catch (SocketException fault)
        {
            throw new SettingsException($"Cannot listen on {endpoint}: {fault.Message}. Choose another --port.");
        }
    }

    private static WebApplication Build(
        StateFolder state, Socket socket, Settings settings, Action<IServiceCollection>? customize)
    {
        var builder = FunctionHost.CreateBuilder("plotwire", settings, socket.LocalEndPoint!);
        builder.Services.Configure<SocketTransportOptions>(
            transport => transport.CreateBoundListenSocket = _ => socket);
        builder.Services.AddLocalPorts(state).AddLocalEngine(EventFunctions);
        builder.Services.AddSingleton<IRouteGroup, FunctionRoutes>();
        builder.Services.AddSingleton<IPeriodicTask, ProbeTicker>().AddSingleton<IPeriodicTask, AlarmTicker>();
        ApiFunction.AddServices(builder.Services);
        PrometheusRoutes.AddServices(builder.Services);
        SignInLinks.AddServices(builder.Services);
        if (!string.IsNullOrEmpty(settings.Environment("PUBSUB_EMULATOR_HOST")))
        {
            builder.Services.AddPubSubEmulatorBridge(settings);
        }

        customize?.Invoke(builder.Services);
        var app = builder.Build();
        ApiFunction.MapRoutes(app);
        return app;
    }
}
