using Microsoft.AspNetCore.Http;
using Plotwire.Hosting;

namespace Plotwire.Functions.Api.Http;

/// <summary>Ends a request with an RFC 9457 error response.</summary>
internal sealed class ApiException(int status, string code, string detail, string? field = null) : Exception(detail)
{
    /// <summary>A request that cannot be read, which is answered with 400.</summary>
    public const string InvalidCode = "invalid_request";

    public HttpProblem Problem { get; } = new(status, code, detail, field);

    /// <summary>How long to wait before sending the request again.</summary>
    public TimeSpan? RetryAfter { get; init; }

    public static ApiException NotFound(string kind, string name) => new(
        StatusCodes.Status404NotFound,
        $"{kind.Replace(' ', '_')}_not_found",
        $"There is no {kind} '{Excerpt.Of(name)}'.");

    public static ApiException Invalid(string field, string rule) =>
        new(StatusCodes.Status400BadRequest, InvalidCode, $"{field} must be {rule}.", field);

    public static ApiException TooLarge(Limit limit) => new(
        StatusCodes.Status413PayloadTooLarge,
        ErrorCodes.LimitExceeded,
        $"The body has more bytes than the limit of {limit}.");

    public static ApiException AdminOnly() =>
        new(StatusCodes.Status403Forbidden, "forbidden", "Only the admin key may do that.");
}
