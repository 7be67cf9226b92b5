namespace Plotwire.Datasets.Snapshots;

/// <summary>What one message, or one row of an upload, says of one row.</summary>
/// <param name="Key">The row's <see cref="RowKeys">key</see>.</param>
/// <param name="Stamp">Where it stands among the other changes.</param>
/// <param name="Fields">The fields that it sets, those of the key included.</param>
internal sealed record RowChange(string Key, ChangeVersion Stamp, IReadOnlyList<(string Name, FieldValue Value)> Fields);

/// <summary>
/// In the order in which they count when their times are equal. A destroy may carry the <c>updated_at</c> of the
/// last update, so it must come last. Stored changes and snapshots hold these numbers.
/// </summary>
internal enum RowChangeKind : long
{
    Load = 0,
    Create = 1,
    Update = 2,
    Destroy = 3,
}

/// <summary>Orders changes by what they carry, and never by when they arrive.</summary>
/// <param name="Time">The ticks of <c>updated_at</c>, or else of the publish time.</param>
/// <param name="Kind">What the change does.</param>
/// <param name="Published">The ticks of the publish time.</param>
/// <param name="Sequence">Tells apart messages that were published together.</param>
internal readonly record struct ChangeVersion(long Time, RowChangeKind Kind, long Published, long Sequence)
{
    public bool IsAfter(ChangeVersion other) =>
        (Time, Kind, Published, Sequence).CompareTo((other.Time, other.Kind, other.Published, other.Sequence)) > 0;
}
