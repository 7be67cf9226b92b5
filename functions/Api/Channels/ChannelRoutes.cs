using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Channels.Sending;
using Plotwire.Channels.Storage;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Notifications;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.Api.Notifications;

namespace Plotwire.Functions.Api.Channels;

internal sealed class ChannelRoutes(
    ChannelStore channels,
    ChannelTypes types,
    ChannelRequestReader form,
    MessageComposer composer,
    ChannelSender sender,
    ConfirmationQuota quota,
    AuditLog audit,
    Settings settings) : NotifyResource(settings)
{
    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("POST", "/v1/channels", CreateAsync),
        ("GET", "/v1/channels", ListAsync),
        ("GET", "/v1/channels/{name}", ShowAsync),
        ("PATCH", "/v1/channels/{name}", ChangeAsync),
        ("DELETE", "/v1/channels/{name}", DeleteAsync),
        ("POST", "/v1/channels/{name}/verify", VerifyAsync),
        ("POST", "/v1/channels/{name}/test", TestAsync),
    ];

    private static IResult Show(Channel channel, ApiRequest request, SendResult? sendResult = null) => Responses.Ok(json =>
    {
        ChannelView.Write(json, channel, request.Workspace);
        json.WriteIfPresent("answer", sendResult?.Answer);
    });

    private async Task<IResult> CreateAsync(ApiRequest request)
    {
        var channel = form.Create(await request.ReadObjectAsync(Limits), request.Caller);
        if (!await channels.AddAsync(channel, request.Aborted))
        {
            throw new ApiException(
                StatusCodes.Status409Conflict,
                "channel_exists",
                $"There is a channel '{channel.Name}' already.",
                "name");
        }

        await audit.RecordAsync(request.Caller, "channel.create", channel.Name, channel.Workspace);
        return Responses.Created(
            $"/v1/channels/{channel.Name}", json => ChannelView.Write(json, channel, request.Workspace));
    }

    private async Task<IResult> ListAsync(ApiRequest request) => Responses.List(
        await channels.ListAsync(request.Workspace, request.Page, request.Aborted),
        (json, channel) => ChannelView.Write(json, channel, request.Workspace));

    private async Task<IResult> ShowAsync(ApiRequest request) => Show(await FindAsync(request), request);

    private async Task<IResult> ChangeAsync(ApiRequest request)
    {
        var channel = await FindOwnAsync(request);
        var body = await request.ReadObjectAsync(Limits);
        var changed = await channels.ChangeAsync(channel.Key, current => form.Change(current, body, request.Caller))
            ?? throw ApiException.NotFound("channel", channel.Name);
        await audit.RecordAsync(request.Caller, "channel.change", channel.Name, channel.Workspace);
        return Show(changed, request);
    }

    private async Task<IResult> DeleteAsync(ApiRequest request)
    {
        var channel = await FindOwnAsync(request);
        await channels.DeleteAsync(channel.Key, request.Aborted);
        await audit.RecordAsync(request.Caller, "channel.delete", channel.Name, channel.Workspace);
        return Responses.NoContent;
    }

    private async Task<IResult> VerifyAsync(ApiRequest request)
    {
        var channel = await FindOwnAsync(request);
        return types.Of(channel).ConsentIn(channel.Fields) is null
            ? Show(channel, request)
            : await TryAsync(channel, request, asks: true);
    }

    private async Task<IResult> TestAsync(ApiRequest request)
    {
        var channel = await FindOwnAsync(request);
        return await TryAsync(channel, request, asks: !channel.IsVerified);
    }

    /// <summary>Sends a message now, or asks the receiver to agree to messages.</summary>
    private async Task<IResult> TryAsync(Channel channel, ApiRequest request, bool asks)
    {
        var fields = channels.Unseal(channel)
            ?? throw new ApiException(StatusCodes.Status409Conflict, "channel_unreadable", ChannelStore.Unreadable);
        var test = new Notification([channel.Name])
        {
            Subject = "Test from Plotwire",
            Body = "The channel **{{channel}}** works.",
            Context = JsonElement.Parse(PlainJson.Object(json => json.WriteString("channel", channel.Name)).Span),
        };
        var send =
            new SendRequest(channel.Key, fields, composer.Compose(Ids.Random(), channel.Workspace, test, null, null));
        var sendResult = asks
            ? await quota.SendWithinQuotaAsync(
                fields, () => sender.VerifyAsync(channel, send, request.Aborted), request.Aborted)
            : await sender.SendAsync(channel, send, request.Aborted);
        if (sendResult.Result is not (SendStatus.Delivered or SendStatus.Asked))
        {
            throw new ApiException(StatusCodes.Status502BadGateway, "channel_failed", sendResult.Answer);
        }

        // The ping proves only the address that it went to.
        var verified = await channels.ChangeAsync(channel.Key, current =>
            sendResult.IsDelivered && asks && current.Revision == channel.Revision
                ? current.Verified()
                : null);
        return Show(verified ?? channel, request, sendResult);
    }

    private async Task<Channel> FindAsync(ApiRequest request) =>
        await channels.FindAsync(request.Workspace, request.Route("name"), request.Aborted)
            ?? throw ApiException.NotFound("channel", request.Route("name"));

    private async Task<Channel> FindOwnAsync(ApiRequest request)
    {
        var channel = await FindAsync(request);
        return channel.IsShared && !request.Caller.IsAdmin ? throw ApiException.AdminOnly() : channel;
    }
}
