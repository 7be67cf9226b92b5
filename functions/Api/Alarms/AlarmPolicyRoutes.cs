using Plotwire.Alarms.Storage;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Notifications;
using Plotwire.Notifications;

namespace Plotwire.Functions.Api.Alarms;

internal sealed class AlarmPolicyRoutes(AlarmPolicyStore policies, NotificationValidator validator, AuditLog audit)
    : IRouteGroup
{
    private const int MaxStormSize = 100_000;

    private static readonly Dictionary<string, Severity> Severities =
        Enum.GetValues<Severity>().ToDictionary(severity => PlainJson.NameOf(severity));

    public void Map(Router router)
    {
        router.Add(AlarmRoutes.Section, "GET /v1/alarm-policy", "getAlarmPolicy", "Show each severity's channels")
            .Returns(async request => ResponseOf(await policies.GetAsync(request.Workspace, request.Aborted)));
        router.Add(AlarmRoutes.Section, "PUT /v1/alarm-policy", "putAlarmPolicy", "Replace the policy")
            .Body<AlarmPolicyRequest>()
            .Returns(ReplaceAsync);
    }

    private static AlarmPolicyRequest ResponseOf(AlarmPolicy policy)
    {
        IReadOnlyList<string>? ChannelsOf(Severity severity) => policy.Routes.GetValueOrDefault(severity);
        var routes = new SeverityRoutesRequest(
            ChannelsOf(Severity.Info),
            ChannelsOf(Severity.Warning),
            ChannelsOf(Severity.Error),
            ChannelsOf(Severity.Critical));
        return new AlarmPolicyRequest(routes, policy.StormSize);
    }

    private async Task<AlarmPolicyRequest> ReplaceAsync(ApiRequest request)
    {
        var fields = await request.ReadFieldsAsync("invalid_policy");
        var given = fields.Nested("routes");
        given?.AllowOnly(ApiContract.Default.SeverityRoutesRequest);
        var routes = new Dictionary<Severity, IReadOnlyList<string>>();
        foreach (var (name, severity) in Severities)
        {
            if (given?.Channels(name) is [_, ..] channels)
            {
                await validator.FindChannelsAsync(request.Workspace, channels, $"routes.{name}", request.Aborted);
                routes[severity] = channels;
            }
        }

        var policy =
            new AlarmPolicy(routes, fields.Integer("storm_size", 2, MaxStormSize) ?? AlarmPolicy.Default.StormSize);
        await policies.PutAsync(request.Workspace, policy, request.Aborted);
        await audit.RecordAsync(request.Caller, "policy.change", "alarm-policy", request.Workspace);
        return ResponseOf(policy);
    }
}
