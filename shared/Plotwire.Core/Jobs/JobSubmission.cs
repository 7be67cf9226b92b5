namespace Plotwire.Core.Jobs;

/// <summary>
/// One act of sending a job. Every delivery of it has the same ID; sending the job again makes a new one.
/// </summary>
internal sealed record JobSubmission(string Id, string Workspace, JobRequest Request, DateTimeOffset Time)
{
    /// <summary>
    /// The upload that asked for the job. Each upload has one job, however it ends, and no two share one, although
    /// their requests may read the same.
    /// </summary>
    public string? UploadId { get; init; }

    public string Revision => UploadId ?? Request.Revision;

    /// <summary>
    /// For a job without an ID from the topic, a hash of its message. Pub/Sub drops the message's ID when it
    /// dead-letters it, and this is how the replay finds the job again.
    /// </summary>
    public string? Origin { get; init; }

    /// <summary>It comes from a dead letter, and its ID may not be the one that it first had.</summary>
    public bool IsReplay { get; init; }

    /// <summary>A person asked for the replay, so it may revive a job that we gave up on.</summary>
    public bool IsRequestedReplay { get; init; }

    /// <summary>One of our functions has recorded it already, before it published the job.</summary>
    public bool IsRecorded { get; init; }
}
