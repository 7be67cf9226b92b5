using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using CloudNative.CloudEvents;
using CloudNative.CloudEvents.Http;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;

namespace Plotwire.Hosting;

/// <summary>Gives the token that lets us call a URL, or null where none is needed.</summary>
internal delegate Task<string?> IdentityTokens(Uri audience, CancellationToken cancellation);

/// <summary>Posts an event to a deployed function, as Eventarc would.</summary>
internal sealed class HttpFunctionInvoker(Settings settings, IdentityTokens tokens) : IFunctionInvoker, IDisposable
{
    /// <summary>
    /// The setting for function URLs: a template with <c>{function}</c>. A setting for one function, such as this name
    /// plus <c>_RENDERCHART</c>, takes precedence.
    /// </summary>
    public const string UrlSetting = "PLOTWIRE_FUNCTION_URL";

    private readonly HttpClient _http = new() { Timeout = Timeout.InfiniteTimeSpan };

    public async Task<EventDelivery> InvokeAsync(
        string functionName, CloudEvent cloudEvent, CancellationToken cancellation)
    {
        if (UrlOf(functionName) is not { } url)
        {
            return EventDelivery.Failed($"{UrlSetting} does not say where {functionName} is.");
        }

        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = cloudEvent.ToHttpContent(ContentMode.Structured, CloudEvents.Formatter),
        };
        try
        {
            var token = await tokens(url, cancellation);
            request.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
            using var response = await _http.SendAsync(request, cancellation);
            return response switch
            {
                { IsSuccessStatusCode: true } => new EventDelivery(EventDeliveryStatus.Handled),

                // Our own claim is held, or Cloud Run has no instance to spare.
                { StatusCode: HttpStatusCode.Conflict or HttpStatusCode.TooManyRequests } =>
                    new(EventDeliveryStatus.Busy),
                _ => await ReadFailureAsync(response, cancellation) is { Reason: not null, Detail: not null } failure
                    ? new EventDelivery(EventDeliveryStatus.Failed, failure)
                    : EventDelivery.Failed($"{functionName} answered {(int)response.StatusCode}."),
            };
        }
        catch (Exception fault) when (fault is HttpRequestException or BackendException)
        {
            return EventDelivery.Failed($"{functionName} could not be reached: {fault.GetBaseException().Message}");
        }
    }

    public void Dispose() => _http.Dispose();

    private static async Task<DeliveryFailure?> ReadFailureAsync(
        HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return await response.Content.ReadFromJsonAsync(CoreJson.Default.DeliveryFailure, cancellation);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private Uri? UrlOf(string function)
    {
        var url = settings.Environment($"{UrlSetting}_{function.ToUpperInvariant()}")
            ?? settings.Environment(UrlSetting)?.Replace(
                "{function}", JsonNamingPolicy.KebabCaseLower.ConvertName(function), StringComparison.Ordinal);
        return Uri.TryCreate(url, UriKind.Absolute, out var parsed) ? parsed : null;
    }
}
