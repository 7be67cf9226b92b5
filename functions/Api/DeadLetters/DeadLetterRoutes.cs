using Microsoft.AspNetCore.Http;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Documents;
using Plotwire.Functions.Api.Contract;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.Api.Keys;

namespace Plotwire.Functions.Api.DeadLetters;

internal sealed class DeadLetterRoutes(DeadLetterService desk, DeadLetterStore letters, TimeProvider clock) : IRouteGroup
{
    private const string Root = "/v1/dead-letters";

    private delegate Task<Stored<DeadLetter>> LetterAction(
        Stored<DeadLetter> letter, Caller caller, CancellationToken cancellation);

    private static readonly RouteSection Section =
        new("Dead letters", "Events that failed, and wait for a replay or for a person.");

    public void Map(Router router)
    {
        Route Add(string method, string path, string name, string summary) =>
            router.Add(Section, $"{method} {Root}{path}", name, summary)
                .Query("workspace", "For the admin: another workspace, or * for all.");
        Route Changing(Route route) => route.Query<bool>("dry_run", "Changes nothing.");
        Route ChangingMany(Route route) => Changing(DeadLetterFilter.Declare(route))
            .Fails(400, "There is neither a filter nor all=true.");

        // A list also takes the parameters of a change, so that one query serves for both.
        Changing(DeadLetterFilter.Declare(Add("GET", "", "listLetters", "List dead letters, newest first")))
            .ReturnsPage(ListAsync);
        Add("GET", "/{id}", "getLetter", "Show a dead letter, with its event").Returns(ShowAsync);
        Changing(Add("POST", "/{id}/replay", "replayLetter", "Replay a dead letter now"))
            .Fails(409, "The dead letter was discarded, or names no function.")
            .Returns(202, ReplayOneAsync, letter => $"{Root}/{letter.Id}");
        Changing(Add("POST", "/{id}/discard", "discardLetter", "Discard a dead letter")).Returns(DiscardOneAsync);
        Changing(Add("DELETE", "/{id}", "deleteLetter", "Discard a dead letter")).Returns(DiscardOneAsync);
        ChangingMany(Add("POST", "/replay", "replayLetters", "Replay one page of the dead letters that match"))
            .ReturnsPage(ReplayManyAsync);
        ChangingMany(Add("POST", "/discard", "discardLetters", "Discard one page of the dead letters that match"))
            .ReturnsPage(request => ActOnManyAsync(request, desk.DiscardAsync));
    }

    private async Task<PageResponse<LetterResponse>> ListAsync(ApiRequest request) =>
        (await desk.ListAsync(DeadLetterFilter.From(request, clock.GetUtcNow()), request.Page, request.Aborted))
            .ToResponse(letter => LetterResponse.From(letter, request.Caller));

    private async Task<LetterResponse> ShowAsync(ApiRequest request)
    {
        var letter = await FindAsync(request);
        var response = LetterResponse.From(letter, request.Caller);
        return await letters.ReadEventAsync(letter.Id, letter.Value, request.Aborted) is { } cloudEvent
            ? response.WithEvent(cloudEvent)
            : response;
    }

    private async Task<LetterResponse> ReplayOneAsync(ApiRequest request)
    {
        var letter = await ActOnOneAsync(request, desk.ReplayAsync);
        await desk.TickAsync(request.Aborted);
        return LetterResponse.From(letter, request.Caller);
    }

    private async Task<LetterResponse> DiscardOneAsync(ApiRequest request) =>
        LetterResponse.From(await ActOnOneAsync(request, desk.DiscardAsync), request.Caller);

    private async Task<PageResponse<LetterResponse>> ReplayManyAsync(ApiRequest request)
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
        request.RefuseUnknownParameters();
        var letter = await FindAsync(request);
        return request.Boolean("dry_run") ? letter : await act(letter, request.Caller, request.Aborted);
    }

    /// <summary>Acts on one page of the letters that match. The answer's cursor leads to the next.</summary>
    private async Task<PageResponse<LetterResponse>> ActOnManyAsync(ApiRequest request, LetterAction act)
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
        return (page with { Items = items }).ToResponse(letter => LetterResponse.From(letter, request.Caller));
    }

    private async Task<Stored<DeadLetter>> FindAsync(ApiRequest request) =>
        await desk.FindAsync(request.Route("id"), DeadLetterFilter.WorkspaceIn(request), request.Aborted)
        ?? throw ApiException.NotFound("dead letter", request.Route("id"));
}
