using Plotwire.Monitoring.Series;
using Plotwire.Probing;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// Combines the results of several regions into one verdict. There is no leader: each region writes its vote and then
/// reads the other votes, so the last region to vote sees all of them.
/// </summary>
internal sealed class RegionQuorum(SeriesStore series, ProbeSettings settings)
{
    // Other regions may already be one or two slots ahead.
    private const int VotesRead = 3;

    /// <summary>How long to wait for other regions' votes: more than a probe, less than the 1-minute tick.</summary>
    public static TimeSpan VoteTimeout { get; } = Prober.MaxScheduledTimeout + TimeSpan.FromSeconds(5);

    /// <summary>
    /// Returns the verdict as soon as the missing votes cannot change it. A final count ignores missing votes, and
    /// lowers the quorum to the number of votes cast, so that an outage of Plotwire does not hide an outage of the
    /// target.
    /// </summary>
    public static SeriesPoint? Decide(
        IReadOnlyList<(string Region, SeriesPoint? Vote)> ballots, int quorum, bool isFinal)
    {
        var cast = ballots.Where(ballot => ballot.Vote is not null)
            .Select(ballot => (ballot.Region, Vote: ballot.Vote!))
            .ToList();
        var (downs, missing) = (cast.Count(ballot => ballot.Vote.Failed), ballots.Count - cast.Count);
        if (cast.Count == 0 || (!isFinal && downs < quorum && downs + missing >= quorum))
        {
            return null;
        }

        var isDown = downs >= Math.Min(quorum, cast.Count);
        var agreeing = cast.Where(ballot => ballot.Vote.Failed == isDown).OrderBy(ballot => ballot.Vote.Value).ToList();
        var median = agreeing[(agreeing.Count - 1) / 2].Vote;
        var missingRegions = ballots.Where(ballot => isFinal && ballot.Vote is null)
            .Select(ballot => ballot.Region)
            .ToList();
        var detail = $"From {string.Join(", ", agreeing.Select(ballot => ballot.Region).Order(StringComparer.Ordinal))}"
            + (missingRegions.Count > 0 ? $" (no word from {string.Join(", ", missingRegions)})" : "")
            + $": {median.Detail}";
        return median with
        {
            Time = cast.Min(ballot => ballot.Vote.Time),
            Detail = isDown ? Excerpt.Of(detail, SeriesPoint.MaxDetailLength) : null,
        };
    }

    public Task VoteAsync(Monitor monitor, ProbeSlot slot, SeriesPoint vote, CancellationToken cancellation) =>
        series.AppendAsync(KeyOf(monitor, settings.Region), [vote], slot.Key, cancellation);

    /// <summary>This region's latest vote since the monitor's probe settings last changed.</summary>
    public async Task<(ProbeSlot Slot, DateTimeOffset Time)?> LastVoteAsync(
        Monitor monitor, CancellationToken cancellation) =>
        (await series.OpenAsync(KeyOf(monitor, settings.Region), cancellation))?.Latest is { } time
            && time >= monitor.StartedAt
            ? (ProbeSlot.Of(monitor, time, settings.Tick), time)
            : null;

    public async Task<SeriesPoint?> CountVotesAsync(
        MonitorAssignment assignment, ProbeSlot slot, bool isFinal, CancellationToken cancellation)
    {
        var ballots = await Task.WhenAll(assignment.Regions.Select(async region =>
        {
            var view = await series.OpenAsync(KeyOf(assignment.Monitor, region), cancellation);
            var latest = view is null ? [] : await view.LatestAsync(VotesRead, cancellation);
            return (region, latest.FirstOrDefault(vote => slot.Contains(vote.Time)));
        }));
        return Decide(ballots, assignment.Monitor.QuorumOf(ballots.Length), isFinal);
    }

    private static SeriesKey KeyOf(Monitor monitor, string region) =>
        SeriesKey.OfRegion(monitor.Workspace, monitor.Name, region);
}
