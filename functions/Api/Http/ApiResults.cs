using Microsoft.AspNetCore.Http;

namespace Plotwire.Functions.Api.Http;

internal static class ApiResults
{
    /// <summary>One of the records of <see cref="ApiContract"/>.</summary>
    public static IResult Json(object record, int status = StatusCodes.Status200OK, string? location = null) =>
        Streamed(http =>
        {
            var body = PlainJson.Serialize(record, ApiContract.Default.GetTypeInfo(record.GetType())!);
            http.Response.StatusCode = status;
            http.Response.Headers.Location = location;
            http.Response.Headers.CacheControl = "no-store";
            return WriteJsonAsync(http.Response, body);
        });

    /// <summary>JSON that is the same for everybody, and that a page on any site may read.</summary>
    public static IResult Public(ReadOnlyMemory<byte> json) => Streamed(http =>
    {
        http.Response.Headers.AccessControlAllowOrigin = "*";
        http.Response.Headers.CacheControl = "no-cache";
        return WriteJsonAsync(http.Response, json);
    });

    /// <summary>A response that the route writes itself.</summary>
    public static IResult Streamed(Func<HttpContext, Task> write) => new StreamedResult(write);

    private static async Task WriteJsonAsync(HttpResponse response, ReadOnlyMemory<byte> body)
    {
        response.ContentType = "application/json; charset=utf-8";
        response.ContentLength = body.Length;
        await response.Body.WriteAsync(body);
    }

    private sealed class StreamedResult(Func<HttpContext, Task> write) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext)
        {
            httpContext.Response.Headers.XContentTypeOptions = "nosniff";
            return write(httpContext);
        }
    }
}
