using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Alarms;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Notifications;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Alarms;

internal sealed class SilenceRoutes(
    SilenceStore silences, AlarmService desk, AuditLog audit, Settings settings, TimeProvider clock)
    : ModuleResource(settings, Modules.Monitor, "Alarms")
{
    private const string InvalidCode = "invalid_silence";
    private const int MostNames = 100;
    private const int LongestReason = 500;

    private static readonly string[] TimeFields = ["duration", "until", "starts_at", "reason"];

    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("POST", "/v1/alarms/{name}/silence", SilenceOneAsync),
        ("POST", "/v1/silences", CreateAsync),
        ("GET", "/v1/silences", ListAsync),
        ("DELETE", "/v1/silences/{id}", DeleteAsync),
    ];

    private static bool IsPattern(string text) =>
        text == "*" || ChannelNames.IsValid(text.EndsWith('*') ? text[..^1] : text);

    private static void Write(Utf8JsonWriter json, Silence silence)
    {
        json.WriteString("id", silence.Id);
        json.WriteArray("alarms", silence.Alarms, json.WriteStringValue);
        json.WriteArray("tags", silence.Tags, json.WriteStringValue);
        json.WriteTime("starts_at", silence.StartsAt);
        json.WriteTime("until", silence.Until);
        json.WriteIfPresent("reason", silence.Reason);
        json.WriteString("created_by", silence.By);
    }

    private async Task<IResult> SilenceOneAsync(ApiRequest request)
    {
        var form = new Form(await request.ReadObjectAsync(Limits), InvalidCode);
        form.Read.AllowOnly(TimeFields);
        var alarm = await desk.FindAsync(request.Workspace, request.Route("name"), evenDeleted: false, request.Aborted);
        return await AddAsync(request, form, [alarm.Name], []);
    }

    private async Task<IResult> CreateAsync(ApiRequest request)
    {
        var form = new Form(await request.ReadObjectAsync(Limits), InvalidCode);
        form.Read.AllowOnly(["alarms", "tags", .. TimeFields]);
        var alarms = form.Texts("alarms", MostNames, "an alarm's name, or the start of one and *", IsPattern) ?? [];
        var tags = form.Texts("tags", MostNames, ChannelNames.Rule, ChannelNames.IsValid) ?? [];
        return alarms.Length + tags.Length > 0
            ? await AddAsync(request, form, alarms, tags)
            : throw form.Missing("alarms", """names such as ["shop-*"], or else tags""");
    }

    private async Task<IResult> AddAsync(ApiRequest request, Form form, string[] alarms, string[] tags)
    {
        var now = clock.GetUtcNow();
        var start = form.Time("starts_at") ?? now;
        var until = (form.Duration("duration"), form.Time("until")) switch
        {
            ({ } length, null) when start < DateTimeOffset.MaxValue - length => start + length,
            (null, { } end) => end,
            _ => throw form.Missing("duration", "such as 2h, or else until, but not both"),
        };
        if (until <= now || until <= start)
        {
            throw form.Read.Invalid(
                form.Has("until") ? "until" : "starts_at", "such that the silence is not over already");
        }

        var reason = form.Read.Text("reason", LongestReason);
        var silence =
            new Silence(Ids.Random(), request.Workspace, alarms, tags, start, until, request.Caller.KeyId, reason);
        await silences.AddAsync(silence, request.Aborted);
        await audit.RecordAsync(request.Caller, "silence.create", silence.Id, request.Workspace);
        return Responses.Created($"/v1/silences/{silence.Id}", json => Write(json, silence));
    }

    private async Task<IResult> ListAsync(ApiRequest request) => Responses.List(
        await silences.ListAsync(request.Workspace, request.Page, request.Aborted), (json, stored) =>
            Write(json, stored.Value));

    private async Task<IResult> DeleteAsync(ApiRequest request)
    {
        var id = request.Route("id");
        if (!Ids.IsValid(id) || !await silences.DeleteAsync(request.Workspace, id, request.Aborted))
        {
            throw ApiException.NotFound("silence", id);
        }

        await audit.RecordAsync(request.Caller, "silence.delete", id, request.Workspace);
        return Responses.NoContent;
    }
}
