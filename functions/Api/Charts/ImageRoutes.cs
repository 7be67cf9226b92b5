using Microsoft.AspNetCore.Http;
using Plotwire.Rendering;

namespace Plotwire.Functions.Api.Charts;

/// <summary>The routes that return a chart image.</summary>
internal sealed class ImageRoutes(JobRenderer renderer, IObjectStore objects) : IRouteGroup
{
    // Many clients and proxies refuse more than 8 KB of headers.
    private const int MaxHeaderBytes = 6_000;

    public void Map(Router router)
    {
        string[] types = ["image/png", "image/svg+xml", "image/jpeg", "image/webp", "application/pdf"];
        router.Add(JobRoutes.Section, "POST /v1/render", "renderChart", "Draw a chart now, and store nothing")
            .Body<JobRequest>()
            .Responds(200, "The picture.", typeof(Stream), types)
            .ResponseHeader("Plotwire-Alt-Text", "The chart in words, percent-encoded.", isRequired: true)
            .ResponseHeader("Plotwire-Warning", "One header for each warning, percent-encoded.")
            .Writes(RenderAsync);
        router.Add(
                JobRoutes.Section with { Access = Access.Anyone },
                $"GET,HEAD /{JobOutcomeStore.Folder}/{{workspace}}/{{file}}",
                "getChart",
                "Fetch a job's chart_url")
            .Responds(200, "The picture.", typeof(Stream), types)
            .Responds(304, "The picture has the ETag that is in If-None-Match.")
            .Writes(ServeAsync);
    }

    /// <summary>Percent-encodes, as UTF-8, whatever a header cannot hold.</summary>
    private static string HeaderText(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        rune.Value is >= ' ' and <= '~' and not '%' ? rune.ToString() : Uri.EscapeDataString(rune.ToString())));

    private static void SetContentHeaders(HttpResponse response, string contentType, long length)
    {
        response.ContentType = contentType;
        response.ContentLength = length;
        if (contentType.StartsWith("image/svg", StringComparison.Ordinal))
        {
            response.Headers.ContentSecurityPolicy =
                "default-src 'none'; style-src 'unsafe-inline'; font-src data:; sandbox";
        }
    }

    private async Task<IResult> RenderAsync(ApiRequest request)
    {
        var job = await request.ReadJobAsync();
        var chart = await renderer.DrawAsync(job, request.Workspace, request.Aborted);
        if (job.Notify is not null)
        {
            chart = chart with { Warnings = [.. chart.Warnings, "notify is ignored: only POST /v1/charts sends."] };
        }

        var altText = HeaderText(Excerpt.Of(chart.AltText, 300));
        var room = MaxHeaderBytes - altText.Length;
        var warnings = chart.Warnings.Select(HeaderText).TakeWhile(warning => (room -= warning.Length) > 0).ToList();
        if (chart.Warnings.Count - warnings.Count is > 0 and var rest)
        {
            warnings.Add($"{rest} more warnings are left out.");
        }

        return ApiResults.Streamed(async http =>
        {
            SetContentHeaders(http.Response, chart.ContentType, chart.Bytes.Length);
            http.Response.Headers["Plotwire-Warning"] = warnings.ToArray();
            http.Response.Headers["Plotwire-Alt-Text"] = altText;
            await http.Response.Body.WriteAsync(chart.Bytes);
        });
    }

    private async Task<IResult> ServeAsync(ApiRequest request)
    {
        var (workspace, file) = (request.Route("workspace"), request.Route("file"));
        var name = $"{JobOutcomeStore.Folder}/{workspace}/{file}";
        var isWellFormed = Workspaces.IsValid(workspace) && file.Split('.') is [var token, { Length: <= 4 } ending]
            && Ids.IsValid(token) && ending.All(char.IsAsciiLetter);
        var stored = isWellFormed ? await objects.StatAsync(Bucket.Charts, name, request.Aborted) : null;
        if (stored is null || JobOutcome.FromMetadata(stored.Metadata) is not { Outcome.IsFailure: false })
        {
            throw NoChart();
        }

        return ApiResults.Streamed(async http =>
        {
            var tag = FormattableString.Invariant($"\"{stored.Generation}\"");
            http.Response.Headers.ETag = tag;
            http.Response.Headers.CacheControl = JobOutcomeStore.CacheControl;
            http.Response.Headers.AccessControlAllowOrigin = "*";
            if (http.Request.Headers.IfNoneMatch.Contains(tag))
            {
                http.Response.StatusCode = StatusCodes.Status304NotModified;
                return;
            }

            SetContentHeaders(http.Response, stored.ContentType, stored.Size);
            if (HttpMethods.IsGet(http.Request.Method))
            {
                await using var content =
                    await objects.OpenAsync(Bucket.Charts, name, stored.Generation, request.Aborted);
                await (content ?? throw NoChart()).CopyToAsync(http.Response.Body, request.Aborted);
            }
        });
    }

    private static ApiException NoChart() =>
        new(StatusCodes.Status404NotFound, "chart_not_found", "There is no chart at this URL. It may have expired.");
}
