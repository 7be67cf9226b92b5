using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Plotwire.Functions.Api.Keys;

namespace Plotwire.Functions.Api.Http;

/// <summary>A group of routes.</summary>
internal interface IRouteGroup
{
    void Map(Router router);
}

internal enum Access
{
    Anyone,

    /// <summary>Any key. The route sees only that key's workspace.</summary>
    Key,

    Admin,
}

/// <summary>One method on one path, which is written as OpenAPI writes it.</summary>
internal sealed record Route(string Method, string Path, Access Access);

/// <summary>Adds routes. Each must say who may use it, and none runs before its caller is known.</summary>
internal sealed class Router(IEndpointRouteBuilder endpoints, KeyStore keys, KeyRateLimiter rates)
{
    private const string Scheme = "Bearer ";

    private readonly List<Route> _routes = [];

    public IReadOnlyList<Route> Routes => _routes;

    public void Map(string methods, string pattern, Access access, Func<ApiRequest, Task<IResult>> handle)
    {
        _routes.AddRange(methods.Split(',').Select(method => new Route(method, pattern.Replace("*", ""), access)));
        endpoints.MapMethods(pattern, methods.Split(','), async http =>
        {
            var caller = access == Access.Anyone ? null : await AuthenticateAsync(http, access);
            var answer = await handle(new ApiRequest(http, pattern, caller));
            await answer.ExecuteAsync(http);
        }).WithMetadata(access);
    }

    private async Task<Caller> AuthenticateAsync(HttpContext http, Access access)
    {
        var header = http.Request.Headers.Authorization.ToString();
        var caller = header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? await keys.IdentifyAsync(header[Scheme.Length..].Trim(), http.RequestAborted)
            : null;
        if (caller is null)
        {
            throw new ApiException(
                StatusCodes.Status401Unauthorized,
                "unauthorized",
                "Send a valid key as 'Authorization: Bearer <key>'.");
        }

        rates.Charge(caller);
        return access == Access.Admin && !caller.IsAdmin ? throw ApiException.AdminOnly() : caller;
    }
}
