using Plotwire.Core.Naming;
using Plotwire.Monitoring.Series;
using Plotwire.Probing;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// Makes one verdict of what several regions saw. No region leads: each writes its vote and then reads the others', so
/// the last to vote sees them all.
/// </summary>
internal sealed class RegionQuorum(SeriesStore series, ProbeSettings settings)
{
    // The others may have moved on by a slot or two.
    private const int VotesRead = 3;

    /// <summary>How long the other regions have to vote: longer than a probe, and less than a minute's tick.</summary>
    public static TimeSpan Patience { get; } = Prober.LongestScheduled + TimeSpan.FromSeconds(5);

    /// <summary>
    /// The verdict, as soon as the missing votes could not change it. A final count does without them, and where fewer
    /// than the quorum have voted, it takes all of those: our own outage must not hide the target's.
    /// </summary>
    public static SeriesPoint? Decide(IReadOnlyList<(string Region, SeriesPoint? Vote)> ballots, int quorum, bool isFinal)
    {
        var cast = ballots.Where(ballot => ballot.Vote is not null)
            .Select(ballot => (ballot.Region, Vote: ballot.Vote!))
            .ToList();
        var (downs, silent) = (cast.Count(ballot => ballot.Vote.Failed), ballots.Count - cast.Count);
        if (cast.Count == 0 || (!isFinal && downs < quorum && downs + silent >= quorum))
        {
            return null;
        }

        var isDown = downs >= Math.Min(quorum, cast.Count);
        var agreeing = cast.Where(ballot => ballot.Vote.Failed == isDown).OrderBy(ballot => ballot.Vote.Value).ToList();
        var median = agreeing[(agreeing.Count - 1) / 2].Vote;
        var unheard = ballots.Where(ballot => isFinal && ballot.Vote is null).Select(ballot => ballot.Region).ToList();
        var detail = $"From {string.Join(", ", agreeing.Select(ballot => ballot.Region).Order(StringComparer.Ordinal))}"
            + (unheard.Count > 0 ? $" (no word from {string.Join(", ", unheard)})" : "")
            + $": {median.Detail}";
        return median with
        {
            Time = cast.Min(ballot => ballot.Vote.Time),
            Detail = isDown ? Excerpt.Of(detail, SeriesPoint.LongestDetail) : null,
        };
    }

    public Task VoteAsync(Monitor monitor, ProbeSlot slot, SeriesPoint vote, CancellationToken cancellation) =>
        series.AppendAsync(KeyOf(monitor, settings.Region), [vote], slot.Key, cancellation);

    /// <summary>This region's latest vote on the monitor as it is now.</summary>
    public async Task<(ProbeSlot Slot, DateTimeOffset Time)?> LastVoteAsync(
        Monitor monitor, CancellationToken cancellation) =>
        (await series.OpenAsync(KeyOf(monitor, settings.Region), cancellation))?.Latest is { } time
            && time >= monitor.StartedAt
            ? (ProbeSlot.Of(monitor, time, settings.Tick), time)
            : null;

    public async Task<SeriesPoint?> TallyAsync(MonitorAssignment assignment, ProbeSlot slot, bool isFinal, CancellationToken cancellation)
    {
        var ballots = await Task.WhenAll(assignment.Regions.Select(async region =>
        {
            var view = await series.OpenAsync(KeyOf(assignment.Monitor, region), cancellation);
            var latest = view is null ? [] : await view.LatestAsync(VotesRead, cancellation);
            return (region, latest.FirstOrDefault(vote => slot.Holds(vote.Time)));
        }));
        return Decide(ballots, assignment.Monitor.QuorumOf(ballots.Length), isFinal);
    }

    private static SeriesKey KeyOf(Monitor monitor, string region) =>
        SeriesKey.OfRegion(monitor.Workspace, monitor.Name, region);
}
