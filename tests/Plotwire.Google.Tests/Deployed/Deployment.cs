using System.Text;
using System.Text.Json;
using Plotwire.Core.Configuration;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Ports;
using Plotwire.Google.Tests.Emulators;

namespace Plotwire.Google.Tests.Deployed;

/// <summary>
/// Plotwire as it is deployed, on the emulators: a process for each function, two instances of RenderChart, and push
/// subscriptions with a dead-letter policy instead of Eventarc's subscriptions.
/// </summary>
internal sealed class Deployment : IAsyncDisposable
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<string, FunctionService> _functions;
    private readonly PeriodicTimer _scheduler = new(TickInterval);
    private Task _ticking = Task.CompletedTask;

    private Deployment(GoogleProject project, IEnumerable<(string Name, string Value)> settings)
    {
        Project = project;
        var environment = new Dictionary<string, string>(project.Environment)
        {
            [Settings.AdminKeyName] = ApiClient.AdminKey,
            [Settings.WebhookSecretName] = Receiver.Secret,
            [Settings.EgressAllowName] = "127.0.0.1",
            ["PLOTWIRE_RETRY_SCHEDULE"] = string.Join(',', Enumerable.Repeat("300ms", 60)),
        };
        _functions = Topology.Functions.ToDictionary(
            function => function.Name,
            function => new FunctionService(function.Name, function.Name == "RenderChart" ? 2 : 1, environment));
        foreach (var (name, function) in _functions)
        {
            environment[$"PLOTWIRE_FUNCTION_URL_{name.ToUpperInvariant()}"] = function.Proxy.Url.AbsoluteUri;
        }

        foreach (var (name, value) in settings.Append((Settings.ApiUrlName, this["Api"].Proxy.Url.AbsoluteUri)))
        {
            environment[name] = value;
        }

        Api = new ApiClient(this["Api"].Proxy.Url);
    }

    public GoogleProject Project { get; }

    public ApiClient Api { get; }

    public Receiver Receiver { get; } = new();

    public IEnumerable<FunctionService> Functions => _functions.Values;

    public FunctionService this[string function] => _functions[function];

    public static async Task<Deployment> StartAsync(params (string Name, string Value)[] settings)
    {
        var deployment = new Deployment(await GoogleProject.CreateAsync(), settings);
        try
        {
            await Task.WhenAll(deployment.Functions.Select(function => function.StartAsync()));
            await Task.WhenAll(GoogleProject.EventFunctions.Select(deployment.SubscribeAsync));
            return deployment;
        }
        catch
        {
            await deployment.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts to simulate Cloud Scheduler. No dead letter is replayed before this call.</summary>
    public void StartTicking() => _ticking = TickAsync();

    public Task PublishAsync(string job) => Project.PubSub.PublishAsync(Topics.ChartJobs, job);

    /// <param name="state">The state to list. By default, the open dead letters are listed.</param>
    public Task<List<JsonElement>> LettersAsync(string? state = null) =>
        Api.ListAsync("/v1/dead-letters", state is null ? "" : $"state={state}");

    public async ValueTask DisposeAsync()
    {
        _scheduler.Dispose();
        await _ticking;

        // The emulator is shared, and would keep pushing to our ports until it stops.
        await Project.PubSub.DeleteSubscriptionsAsync();
        await Task.WhenAll(Functions.Select(function => function.DisposeAsync().AsTask()));
        await Receiver.DisposeAsync();
        await Project.DisposeAsync();
        Api.Dispose();
    }

    private Task SubscribeAsync(FunctionInfo function) => Project.PubSub.PushAsync(
        GoogleProject.TopicOf(function),
        $"eventarc-us-central1-{JsonNamingPolicy.KebabCaseLower.ConvertName(function.Name)}-123456-sub-789",
        this[function.Name].Proxy.Url,
        deadLetterTopic: function.Topic == Topics.DeadLetter ? null : Topics.DeadLetter);

    private async Task TickAsync()
    {
        var tick = DeadLetterMessages.Tick;
        while (await _scheduler.WaitForNextTickAsync())
        {
            await Project.PubSub.PublishAsync(
                Topics.DeadLetter, Encoding.UTF8.GetString(tick.Data.Span), tick.Attributes.ToDictionary());
        }
    }
}
