namespace Plotwire.Functions.Api.Http;

/// <summary>A class that declares routes and handles them.</summary>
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

/// <summary>Routes that share an OpenAPI tag, the key that they need, and the module that they need.</summary>
/// <param name="Tag">The section's name in the OpenAPI document.</param>
/// <param name="Description">One sentence about the section.</param>
/// <param name="Access">Who may call the routes.</param>
/// <param name="Module">Without this module, the routes answer 501 and accept nothing.</param>
internal sealed record RouteSection(string Tag, string Description, Access Access = Access.Key, string? Module = null);
