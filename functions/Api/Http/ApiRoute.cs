using Microsoft.AspNetCore.Http;
using Plotwire.Core.Contract;

namespace Plotwire.Functions.Api.Http;

internal sealed record RouteParameter(string Name, string Description, Type Type, bool IsHeader, bool IsRequired);

/// <summary>One possible body of a request, or of a response with the given status.</summary>
internal sealed record RouteMessage(int Status, string Description, Type? Type, params string[] ContentTypes)
{
    /// <summary>Fields that are optional in the record, and always present in this message.</summary>
    public IReadOnlyList<string> RequiredFields { get; init; } = [];

    public bool MayBeList { get; init; }
}

/// <summary>One route: its handler, and all that the OpenAPI document says about it.</summary>
/// <param name="section">The section that the route belongs to.</param>
/// <param name="template">The method and the path, such as <c>GET /v1/keys/{id}</c>.</param>
/// <param name="name">The OpenAPI operation ID, which generated clients use as a method's name.</param>
/// <param name="summary">What the route does.</param>
internal sealed class ApiRoute(RouteSection section, string template, string name, string summary)
{
    public const string Json = "application/json";

    public RouteSection Section => section;

    public string Name => name;

    public string Summary => summary;

    /// <summary>The first method is the documented one. HEAD may follow it.</summary>
    public string[] Methods { get; } = template.Split(' ')[0].Split(',');

    public string Pattern { get; } = template.Split(' ')[1];

    public List<RouteParameter> Parameters { get; } = [];

    public List<RouteMessage> Bodies { get; } = [];

    public List<RouteMessage> Responses { get; } = [];

    public List<RouteParameter> ResponseHeaders { get; } = [];

    public Func<ApiRequest, Task<IResult>> Handler { get; private set; } = null!;

    public ApiRoute Query(string parameter, string description) => Query<string>(parameter, description);

    public ApiRoute Query<T>(string parameter, string description, bool isRequired = false) =>
        With(Parameters, new(parameter, description, typeof(T), IsHeader: false, isRequired));

    public ApiRoute Query(IEnumerable<(string Name, string Description)> parameters) =>
        parameters.Aggregate(this, (route, parameter) => route.Query(parameter.Name, parameter.Description));

    public ApiRoute Header(string header, string description, bool isRequired = false) =>
        With(Parameters, new(header, description, typeof(string), IsHeader: true, isRequired));

    public ApiRoute Paged() => Query<int>("limit", "The size of a page. Default: 50. More than 500 counts as 500.")
        .Query("cursor", "The `next` of the previous page.");

    public ApiRoute Body<T>(params string[] requiredFields) =>
        With(Bodies, new(0, "", typeof(T), Json) { RequiredFields = requiredFields });

    public ApiRoute BodyOrList<T>() => With(Bodies, new(0, "", typeof(T), Json) { MayBeList = true });

    public ApiRoute BodyAs<T>(params string[] contentTypes) => With(Bodies, new(0, "", typeof(T), contentTypes));

    public ApiRoute ResponseHeader(string header, string description, bool isRequired = false) =>
        With(ResponseHeaders, new(header, description, typeof(string), IsHeader: true, isRequired));

    /// <summary>Documents a response that the handler writes itself.</summary>
    public ApiRoute Responds(int status, string description, Type? type = null, params string[] contentTypes) =>
        With(Responses, new(status, description, type, contentTypes));

    public ApiRoute Fails(int status, string description) =>
        Responds(status, description, typeof(ProblemResponse), "application/problem+json");

    public void Returns<T>(Func<ApiRequest, Task<T>> handle, params string[] requiredFields)
        where T : class => Returns(StatusCodes.Status200OK, handle, _ => null, requiredFields);

    public void Returns<T>(
        int status, Func<ApiRequest, Task<T>> handle, Func<T, string?> location, params string[] requiredFields)
        where T : class =>
        With(Responses, new(status, "", typeof(T), Json) { RequiredFields = requiredFields }).Writes(async request =>
        {
            var record = await handle(request);
            return ApiResults.Json(record, status, location(record));
        });

    public void ReturnsPage<T>(Func<ApiRequest, Task<PageResponse<T>>> handle) => Paged().Returns(handle);

    public void ReturnsNothing(Func<ApiRequest, Task> handle) =>
        Responds(StatusCodes.Status204NoContent, "").Writes(async request =>
        {
            await handle(request);
            request.Http.Response.StatusCode = StatusCodes.Status204NoContent;
            return ApiResults.Streamed(_ => Task.CompletedTask);
        });

    public void Writes(Func<ApiRequest, Task<IResult>> handle) => Handler = handle;

    private ApiRoute With<T>(List<T> list, T item)
    {
        list.Add(item);
        return this;
    }
}
