using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;
using Monitor = Plotwire.Monitoring.Monitors.Monitor;

namespace Plotwire.Functions.Api.Monitors;

/// <summary>Finds the monitors that a request asks for, and joins each to its results.</summary>
internal sealed class MonitorQueries(MonitorStore monitors, SeriesStore series, TimeProvider clock)
{
    // A filter with few matches stops after this many monitors, and returns a cursor to continue from.
    private const int MaxExamined = 2_000;
    private const int FilteredBatch = 200;

    private static readonly Dictionary<string, MonitorState> States =
        Enum.GetValues<MonitorState>().ToDictionary(state => PlainJson.NameOf(state));

    /// <summary>The monitor in the path, even a deleted one.</summary>
    public async Task<Monitor> FindAsync(ApiRequest request) =>
        await monitors.GetAsync(request.Workspace, request.Route("name"), request.Aborted)
            ?? throw ApiException.NotFound("monitor", request.Route("name"));

    public async Task<MonitorResponse> GetDetailsAsync(Monitor monitor, CancellationToken cancellation)
    {
        var view = await ViewAsync(monitor, withUptime: true, cancellation);
        if (monitor.Regions.Count < 2)
        {
            return view;
        }

        var byRegion = await Task.WhenAll(monitor.Regions.Select(async region =>
        {
            var seen =
                await series.OpenAsync(SeriesKey.OfRegion(monitor.Workspace, monitor.Name, region), cancellation);
            var latest = await LatestAsync(seen, cancellation);
            return new RegionResultResponse(region, latest is null ? null : ProbeResultResponse.From(latest));
        }));
        return view with { ByRegion = byRegion };
    }

    public async Task<PageResponse<MonitorResponse>> ListAsync(ApiRequest request)
    {
        request.RefuseUnknownParameters();
        var state = request.Query("state") is not { } name ? default(MonitorState?)
            : States.TryGetValue(name, out var known) ? known
            : throw ApiException.Invalid("state", $"one of {string.Join(", ", States.Keys)}");
        var (wanted, withUptime, limit) = (FilterOf(request), request.Boolean("uptime"), request.Page.Limit);

        var (found, next) = (new List<MonitorResponse>(), request.Page.After);
        for (var (examined, size) = (0, limit); examined < MaxExamined; examined += size, size = FilteredBatch)
        {
            var page = await monitors.ListAsync(
                request.Workspace, state == MonitorState.Deleted, new PageRequest(size, next), request.Aborted);
            var views = await Task.WhenAll(
                page.Items.Where(wanted).Select(monitor => ViewAsync(monitor, withUptime, request.Aborted)));
            found.AddRange(views.Where(view => state is null || view.State == state));

            // A position is a name, a space and an ID, and a tilde sorts after any ID.
            next = found.Count > limit ? $"{found[limit - 1].Name} ~" : page.Next;
            if (found.Count >= limit || next is null)
            {
                break;
            }
        }

        return new Page<MonitorResponse>([.. found.Take(limit)], next).ToResponse(monitor => monitor);
    }

    private static Func<Monitor, bool> FilterOf(ApiRequest request)
    {
        var (module, region, words) = (request.Query("module"), request.Query("region"), request.Query("q"));
        var enabled = request.Query("enabled") is null ? default(bool?) : request.Boolean("enabled");
        return monitor => (module is null || monitor.Module == module)
            && (region is null || monitor.Regions.Contains(region))
            && enabled != monitor.IsDisabled
            && $"{monitor.Name}\n{monitor.Target}\n{monitor.Description}".Contains(
                words ?? "", StringComparison.OrdinalIgnoreCase);
    }

    private static async Task<SeriesPoint?> LatestAsync(SeriesView? results, CancellationToken cancellation) =>
        results is not null && await results.LatestAsync(1, cancellation) is [var latest] ? latest : null;

    private async Task<MonitorResponse> ViewAsync(Monitor monitor, bool withUptime, CancellationToken cancellation)
    {
        var (results, now) = (await series.OpenAsync(monitor.Series, cancellation), clock.GetUtcNow());
        var response = MonitorResponse.From(monitor, await LatestAsync(results, cancellation), now);
        if (!withUptime)
        {
            return response;
        }

        var hours =
            results is null ? [] : await results.ReadHoursAsync(now - UptimeResponse.MaxWindow, cancellation);
        return response with { Uptime = UptimeResponse.From(hours, now) };
    }
}
