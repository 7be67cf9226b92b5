using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Documents;

namespace Plotwire.Functions.Api.Http;

internal static class Responses
{
    public static IResult NoContent { get; } = Streamed(http =>
    {
        http.Response.StatusCode = StatusCodes.Status204NoContent;
        return Task.CompletedTask;
    });

    public static IResult Ok(Action<Utf8JsonWriter> writeFields) => Json(StatusCodes.Status200OK, null, writeFields);

    public static IResult Created(string location, Action<Utf8JsonWriter> writeFields) =>
        Json(StatusCodes.Status201Created, location, writeFields);

    public static IResult Accepted(string location, Action<Utf8JsonWriter> writeFields) =>
        Json(StatusCodes.Status202Accepted, location, writeFields);

    public static IResult List<T>(Page<T> page, Action<Utf8JsonWriter, T> writeFields) => Ok(json =>
    {
        json.WriteObjects("items", page.Items, writeFields);
        json.WriteString("next", page.Next is null ? null : ApiRequest.EncodeCursor(page.Next));
    });

    /// <summary>JSON that is the same for everybody, and that a page on any site may read.</summary>
    public static IResult Public(ReadOnlyMemory<byte> json) => Streamed(http =>
    {
        http.Response.Headers.AccessControlAllowOrigin = "*";
        http.Response.Headers.CacheControl = "no-cache";
        return WriteJsonAsync(http.Response, json);
    });

    /// <summary>An answer that the route writes for itself.</summary>
    public static IResult Streamed(Func<HttpContext, Task> write) => new Answer(write);

    private static IResult Json(int status, string? location, Action<Utf8JsonWriter> write) => Streamed(http =>
    {
        var body = PlainJson.Object(write);
        http.Response.StatusCode = status;
        http.Response.Headers.Location = location;
        http.Response.Headers.CacheControl = "no-store";
        return WriteJsonAsync(http.Response, body);
    });

    private static async Task WriteJsonAsync(HttpResponse response, ReadOnlyMemory<byte> body)
    {
        response.ContentType = "application/json; charset=utf-8";
        response.ContentLength = body.Length;
        await response.Body.WriteAsync(body);
    }

    private sealed class Answer(Func<HttpContext, Task> write) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext)
        {
            httpContext.Response.Headers.XContentTypeOptions = "nosniff";
            return write(httpContext);
        }
    }
}
