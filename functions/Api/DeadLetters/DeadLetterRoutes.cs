using Microsoft.AspNetCore.Http;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Documents;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.Api.Keys;

namespace Plotwire.Functions.Api.DeadLetters;

internal sealed class DeadLetterRoutes(DeadLetterService desk, DeadLetterStore letters, TimeProvider clock) : IRouteGroup
{
    private const string Root = "/v1/dead-letters";

    private delegate Task<Stored<DeadLetter>> LetterAction(
        Stored<DeadLetter> letter, Caller caller, CancellationToken cancellation);

    public void Map(Router router)
    {
        router.Map("GET", Root, Access.Key, ListAsync);
        router.Map("GET", $"{Root}/{{id}}", Access.Key, ShowAsync);
        router.Map("POST", $"{Root}/{{id}}/replay", Access.Key, ReplayOneAsync);
        router.Map("POST", $"{Root}/{{id}}/discard", Access.Key, DiscardOneAsync);
        router.Map("DELETE", $"{Root}/{{id}}", Access.Key, DiscardOneAsync);
        router.Map("POST", $"{Root}/replay", Access.Key, ReplayManyAsync);
        router.Map("POST", $"{Root}/discard", Access.Key, request => ActOnManyAsync(request, desk.DiscardAsync));
    }

    private async Task<IResult> ListAsync(ApiRequest request) => Responses.List(
        await desk.ListAsync(DeadLetterFilter.From(request, clock.GetUtcNow()), request.Page, request.Aborted),
        (json, letter) => LetterView.Write(json, letter, request.Caller));

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var letter = await FindAsync(request);
        var cloudEvent = await letters.ReadEventAsync(letter.Id, letter.Value, request.Aborted);
        return Responses.Ok(json =>
        {
            LetterView.Write(json, letter, request.Caller);
            if (cloudEvent is not null)
            {
                LetterView.WriteEvent(json, cloudEvent);
            }
        });
    }

    private async Task<IResult> ReplayOneAsync(ApiRequest request)
    {
        var letter = await ActOnOneAsync(request, desk.ReplayAsync);
        await desk.TickAsync(request.Aborted);
        return Responses.Accepted($"{Root}/{letter.Id}", json => LetterView.Write(json, letter, request.Caller));
    }

    private async Task<IResult> DiscardOneAsync(ApiRequest request)
    {
        var letter = await ActOnOneAsync(request, desk.DiscardAsync);
        return Responses.Ok(json => LetterView.Write(json, letter, request.Caller));
    }

    private async Task<IResult> ReplayManyAsync(ApiRequest request)
    {
        // One letter that cannot be replayed should not stop the rest. It is listed as it is.
        var answer = await ActOnManyAsync(request, (letter, caller, cancellation) =>
            letter.Value is { IsOpen: true, Function: not null }
                ? desk.ReplayAsync(letter, caller, cancellation)
                : Task.FromResult(letter));
        await desk.TickAsync(request.Aborted);
        return answer;
    }

    private async Task<Stored<DeadLetter>> ActOnOneAsync(ApiRequest request, LetterAction act)
    {
        request.AllowOnly(["workspace", "dry_run"]);
        var letter = await FindAsync(request);
        return request.Boolean("dry_run") ? letter : await act(letter, request.Caller, request.Aborted);
    }

    /// <summary>Acts on one page of the letters that match. The answer's cursor leads to the next.</summary>
    private async Task<IResult> ActOnManyAsync(ApiRequest request, LetterAction act)
    {
        var filter = DeadLetterFilter.From(request, clock.GetUtcNow());
        if (!filter.IsNarrowed && !request.Boolean("all"))
        {
            throw ApiException.Invalid("all", "true when no filter is given");
        }

        var page = await desk.ListAsync(filter, request.Page, request.Aborted);
        var items = request.Boolean("dry_run")
            ? page.Items
            : await Task.WhenAll(page.Items.Select(letter => act(letter, request.Caller, request.Aborted)));
        return Responses.List(
            page with { Items = items }, (json, letter) => LetterView.Write(json, letter, request.Caller));
    }

    private async Task<Stored<DeadLetter>> FindAsync(ApiRequest request) =>
        await desk.FindAsync(request.Route("id"), DeadLetterFilter.WorkspaceIn(request), request.Aborted)
        ?? throw ApiException.NotFound("dead letter", request.Route("id"));
}
