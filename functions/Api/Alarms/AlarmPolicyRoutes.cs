using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Alarms;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Notifications;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.Api.Notifications;

namespace Plotwire.Functions.Api.Alarms;

internal sealed class AlarmPolicyRoutes(AlarmPolicyStore policies, NotificationValidator check, AuditLog audit, Settings settings)
    : ModuleResource(settings, Modules.Monitor, "Alarms")
{
    private const int LargestStormSize = 100_000;

    private static readonly Dictionary<string, Severity> Severities =
        Enum.GetValues<Severity>().ToDictionary(severity => PlainJson.NameOf(severity));

    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("GET", "/v1/alarm-policy", ShowAsync),
        ("PUT", "/v1/alarm-policy", ReplaceAsync),
    ];

    private static void Write(Utf8JsonWriter json, AlarmPolicy policy)
    {
        json.WriteStartObject("routes");
        foreach (var (severity, channels) in policy.Routes)
        {
            json.WriteArray(PlainJson.NameOf(severity), channels, json.WriteStringValue);
        }

        json.WriteEndObject();
        json.WriteNumber("storm_size", policy.StormSize);
    }

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var policy = await policies.GetAsync(request.Workspace, request.Aborted);
        return Responses.Ok(json => Write(json, policy));
    }

    private async Task<IResult> ReplaceAsync(ApiRequest request)
    {
        var form = new Form(await request.ReadObjectAsync(Limits), "invalid_policy");
        form.Read.AllowOnly(["routes", "storm_size"]);
        var given = form.Inside("routes");
        given?.Read.AllowOnly(Severities.Keys);
        var routes = new Dictionary<Severity, IReadOnlyList<string>>();
        foreach (var (name, severity) in Severities)
        {
            if (given?.Channels(name) is [_, ..] channels)
            {
                await check.FindChannelsAsync(request.Workspace, channels, $"routes.{name}", request.Aborted);
                routes[severity] = channels;
            }
        }

        var policy = new AlarmPolicy(routes, form.Whole("storm_size", 2, LargestStormSize) ?? AlarmPolicy.Usual.StormSize);
        await policies.PutAsync(request.Workspace, policy, request.Aborted);
        await audit.RecordAsync(request.Caller, "policy.change", "alarm-policy", request.Workspace);
        return Responses.Ok(json => Write(json, policy));
    }
}
