using System.Formats.Tar;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Alarms.Storage;
using Plotwire.Channels.Storage;
using Plotwire.Core.Documents;
using Plotwire.Datasets;
using Plotwire.Datasets.Live;
using Plotwire.Functions.Api;
using Plotwire.Functions.EvaluateAlarms;
using Plotwire.Local;
using Plotwire.Local.Sqlite;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;
using Plotwire.Notifications;
using Plotwire.ProbeModules.Storage;

namespace Plotwire.Tests.Released;

/// <summary>A state folder from an earlier release, with every kind of record, is read without loss.</summary>
public sealed class ReleasedStateTests
{
    private static readonly Dictionary<string, JsonTypeInfo> Collections = new()
    {
        ["alarms"] = AlarmJson.Default.Alarm,
        ["audit"] = ApiJson.Default.AuditEntry,
        ["changes"] = LiveJson.Default.ChangeSet,
        ["channels"] = ChannelJson.Default.Channel,
        ["claims"] = CoreJson.Default.ClaimRecord,
        ["confirmations"] = ApiJson.Default.ConfirmationHistory,
        ["datasets"] = DatasetJson.Default.Dataset,
        ["incidents"] = AlarmJson.Default.IncidentRecord,
        ["jobs"] = CoreJson.Default.Job,
        ["keys"] = ApiJson.Default.ApiKey,
        ["letters"] = CoreJson.Default.DeadLetter,
        ["models"] = LiveJson.Default.SyncedModel,
        ["monitors"] = MonitorJson.Default.Monitor,
        ["notifications"] = NotificationStoreJson.Default.NotificationRecord,
        ["points"] = SeriesJson.Default.PointBlock,
        ["policies"] = AlarmJson.Default.AlarmPolicy,
        ["probe_modules"] = ProbeModuleJson.Default.ProbeModuleVersion,
        ["receipts"] = CoreJson.Default.UploadReceipt,
        ["rollups"] = SeriesJson.Default.RollupBlock,
        ["rosters"] = MonitorJson.Default.MonitorListVersion,
        ["series"] = SeriesJson.Default.SeriesHead,
        ["silences"] = AlarmJson.Default.Silence,
        ["storms"] = StormJson.Default.AlarmStorm,
    };

    public static TheoryData<string> Releases => ReleaseFixtures.Releases;

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_stored_document_is_read_and_written_again_with_all_of_its_fields(string release)
    {
        await using var server = await OpenAsync(release);

        var documents = server.Get<SqliteDatabase>().Read(sql =>
            sql.Query("SELECT collection, json FROM documents", row => (row.GetString(0), row.GetString(1))));

        Assert.Equal(Collections.Keys.Order(), documents.Select(document => document.Item1).Distinct().Order());
        Assert.Empty(documents.SelectMany(document =>
        {
            var (collection, json) = document;
            var type = Collections[collection];
            var rewritten = JsonSerializer.SerializeToNode(JsonSerializer.Deserialize(json, type), type);
            return Differences(collection, JsonNode.Parse(json), rewritten);
        }));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_route_answers_with_the_fields_and_values_that_the_release_gave(string release)
    {
        await using var server = await OpenAsync(release);
        var differences = new List<string>();

        foreach (var (path, recorded) in RecordOf(release)["answers"]!.AsObject())
        {
            var answer = (await server.Api.GetAsync(path)).Expect(200);
            differences.AddRange(Differences(path, recorded, JsonNode.Parse(answer.Bytes)));
        }

        Assert.True(differences.Count == 0, string.Join('\n', differences));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task The_key_secrets_chart_and_data_of_a_release_can_still_be_used(string release)
    {
        await using var server = await OpenAsync(release);
        var api = server.Api.As((string)RecordOf(release)["key"]!);

        var repeat = await api.SubmitAsync(await File.ReadAllTextAsync(ReleaseFixtures.PathOf(release, "job.json")));
        var chart = await api.GetAsync(new Uri(repeat["chart_url"]).AbsolutePath);
        var notification = await api.PostAsync("/v1/notifications", """
            {"channels": ["team", "mail"], "subject": "Hello", "thread": "t", "idempotency_key": "k",
                "chart": {"width": 320, "height": 200, "data": {"y": [1, 2]}}}
            """);
        var channels = server.Get<ChannelStore>();
        var secrets = channels.DecryptFields((await channels.FindAsync("default", "team", default))!);
        var points = await api.PostAsync(
            "/v1/render", """{"data_source_params": {"metric": "load", "window": "1d"}, "aggregate": "max"}""");

        Assert.Equal("completed", repeat["status"]);
        Assert.Equal((320, 200), Samples.SizeOf(chart.Expect(200).Bytes));
        Assert.Equal("partial", notification["status"]);
        Assert.EndsWith("/health", secrets!["url"]);
        Assert.Contains("499", points.Expect(200).Header("Plotwire-Alt-Text"));
    }

    private static JsonNode RecordOf(string release) =>
        JsonNode.Parse(File.ReadAllText(ReleaseFixtures.PathOf(release, "answers.json")))!;

    /// <summary>Opens the folder with the clock at its recording time, and no periodic task to change it.</summary>
    private static async Task<Server> OpenAsync(string release)
    {
        var clock = new StoppedClock((DateTimeOffset)RecordOf(release)["time"]!);
        var server = await Server.StartAsync(
            services => services.RemoveAll<IPeriodicTask>().AddSingleton<TimeProvider>(clock),
            "PUBLIC_URL=https://charts.example",
            "RETRY_SCHEDULE=1h");
        await server.StopAsync();
        Directory.Delete(server.StatePath, recursive: true);
        Directory.CreateDirectory(server.StatePath);
        await using var archive = ReleaseFixtures.Unzip(release, "state.tar.gz");
        await TarFile.ExtractToDirectoryAsync(archive, server.StatePath, overwriteFiles: false);
        await server.RestartAsync();
        return server;
    }

    /// <summary>The values that are missing or changed. A new field is allowed.</summary>
    private static IEnumerable<string> Differences(string path, JsonNode? before, JsonNode? now) => (before, now) switch
    {
        (JsonObject old, JsonObject fresh) => old.SelectMany(field => fresh.ContainsKey(field.Key)
            ? Differences($"{path}.{field.Key}", field.Value, fresh[field.Key])
            : [$"{path}.{field.Key} is missing"]),
        (JsonArray old, JsonArray fresh) when old.Count == fresh.Count =>
            old.SelectMany((item, index) => Differences($"{path}[{index}]", item, fresh[index])),
        _ => JsonNode.DeepEquals(before, now) ? [] : [$"{path} was {before}, and is {now}"],
    };

    private sealed class StoppedClock(DateTimeOffset now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now;
    }
}
