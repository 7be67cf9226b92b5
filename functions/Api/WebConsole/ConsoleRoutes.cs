using Microsoft.AspNetCore.Http;

namespace Plotwire.Functions.Api.WebConsole;

/// <summary>Serves the console's static files. The page fetches all data with the user's key.</summary>
internal sealed class ConsoleRoutes : IRouteGroup
{
    private const string Page = "index.html";

    // Trusted Types turn any use of innerHTML or eval into an error. A blob is a chart that was fetched with the key.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
        + "img-src 'self' blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types push-worker";

    public static readonly RouteSection Section =
        new("Console", "The web console, and the choices that it offers.", Access.Anyone);

    public void Map(Router router)
    {
        router.Add(Section, "GET,HEAD /", "getConsole", "Open the console")
            .Responds(200, "The page.", typeof(string), "text/html")
            .Writes(_ => Serve(ConsoleFile.Find(Page)));

        // The page's links are relative, so it works only at the root.
        router.Add(Section, "GET,HEAD /console/{**file}", "getConsoleFile", "Fetch one of the console's files")
            .Responds(200, "The file.", typeof(Stream), "text/javascript", "text/css", "image/svg+xml", "font/ttf")
            .Responds(304, "The file has the ETag that is in If-None-Match.")
            .Writes(request => Serve(request.CatchAllValue == Page ? null : ConsoleFile.Find(request.CatchAllValue)));
    }

    private static Task<IResult> Serve(ConsoleFile? file) => file is null
        ? throw new ApiException(
            StatusCodes.Status404NotFound, "not_found", "There is no such file. The console is at /.")
        : Task.FromResult(ApiResults.Streamed(http => WriteAsync(file, http)));

    private static async Task WriteAsync(ConsoleFile file, HttpContext http)
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        headers.CacheControl = "no-cache";
        headers.Vary = "Accept-Encoding";
        headers.ETag = file.Tag;
        if (http.Request.Headers.IfNoneMatch.Contains(file.Tag))
        {
            http.Response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        var takesGzip = http.Request.GetTypedHeaders().AcceptEncoding.Any(
            encoding => encoding.Value == "gzip" && encoding.Quality != 0);
        var body = takesGzip ? file.Gzipped : file.Plain;
        headers.ContentEncoding = takesGzip ? "gzip" : null;
        headers.ContentType = file.ContentType;
        headers.ContentLength = body.Length;
        if (HttpMethods.IsGet(http.Request.Method))
        {
            await http.Response.Body.WriteAsync(body, http.RequestAborted);
        }
    }
}
