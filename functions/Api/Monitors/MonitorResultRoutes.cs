using System.Globalization;
using Plotwire.Monitoring.Series;
using Plotwire.Probing;

namespace Plotwire.Functions.Api.Monitors;

/// <summary>A monitor's results, newest first: each one, or by the hour.</summary>
internal sealed class MonitorResultRoutes(MonitorQueries queries, SeriesStore series, TimeProvider clock) : IRouteGroup
{
    private static readonly TimeSpan MaxWindow = TimeSpan.FromDays(3_650);

    public void Map(Router router)
    {
        ApiRoute Add(string part, string name, string summary) =>
            router.Add(MonitorRoutes.Section, $"GET /v1/monitors/{{name}}/{part}", name, summary)
                .Query("window", "How far back, such as 1h or 1w. Default: 24h.")
                .Query("region", "The results of this region, in place of the combined results.");

        Add("results", "listMonitorResults", "List results, newest first")
            .Query<ProbeStatus>("state", "Only results that are up, or down.")
            .ReturnsPage(ResultsAsync);
        Add("hours", "listMonitorHours", "List results by the hour, newest first").ReturnsPage(HoursAsync);
    }

    private static Page<T> PageOf<T>(IEnumerable<T> oldestFirst, Func<T, DateTimeOffset> timeOf, PageRequest page)
    {
        var before = page.After is null ? long.MaxValue
            : long.TryParse(page.After, CultureInfo.InvariantCulture, out var ticks) ? ticks
            : throw ApiException.Invalid("cursor", "the 'next' of an earlier page");
        var items = oldestFirst.Reverse().Where(item => timeOf(item).UtcTicks < before).Take(page.Limit + 1).ToList();
        return items.Count > page.Limit
            ? new(items[..^1], timeOf(items[^2]).UtcTicks.ToString(CultureInfo.InvariantCulture))
            : new(items, null);
    }

    private async Task<PageResponse<ProbeResultResponse>> ResultsAsync(ApiRequest request)
    {
        request.RefuseUnknownParameters();
        var failed = request.Query("state") switch
        {
            null => default(bool?),
            "up" => false,
            "down" => true,
            _ => throw ApiException.Invalid("state", "up or down"),
        };
        var (from, page) = (From(request), request.Page);
        var points = await OpenAsync(request) switch
        {
            null => [],
            var view when failed is null && page.After is null =>
                await view.LatestAsync(page.Limit + 1, request.Aborted),
            var view => await view.ReadAsync(from, request.Aborted),
        };
        var wanted = points.Where(point => point.Time >= from && point.Failed == (failed ?? point.Failed));
        return PageOf(wanted, point => point.Time, page).ToResponse(ProbeResultResponse.From);
    }

    private async Task<PageResponse<MonitorHourResponse>> HoursAsync(ApiRequest request)
    {
        request.RefuseUnknownParameters();
        var from = From(request);
        var hours = await OpenAsync(request) is { } view ? await view.ReadHoursAsync(from, request.Aborted) : [];
        return PageOf(hours, hour => hour.Start, request.Page).ToResponse(MonitorHourResponse.From);
    }

    private async Task<SeriesView?> OpenAsync(ApiRequest request)
    {
        var monitor = await queries.FindAsync(request);
        var region = request.Query("region");
        if (region is not null && !monitor.Regions.Contains(region))
        {
            throw ApiException.Invalid("region", "one of the monitor's regions");
        }

        // A single region has no series of its own: its results are the monitor's results.
        return await series.OpenAsync(
            monitor.Series with { Region = monitor.Regions.Count > 1 ? region : null }, request.Aborted);
    }

    private DateTimeOffset From(ApiRequest request)
    {
        var window = Durations.From(request.Query("window") ?? "24h")
            ?? throw ApiException.Invalid("window", "a duration such as 1h or 7d");
        return clock.GetUtcNow() - (window < MaxWindow ? window : MaxWindow);
    }
}
