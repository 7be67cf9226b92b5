namespace Plotwire.Datasets.Snapshots;

/// <summary>A change to one row, from one message or from one row of an upload.</summary>
/// <param name="Key">The row's <see cref="RowKeys">key</see>.</param>
/// <param name="Version">The change's order among the other changes.</param>
/// <param name="Fields">The fields that the change sets, including the key fields.</param>
internal sealed record RowChange(
    string Key, ChangeVersion Version, IReadOnlyList<(string Name, FieldValue Value)> Fields);

/// <summary>
/// The order of these values breaks ties between changes with equal times. A destroy may have the same
/// <c>updated_at</c> as the last update, so it must come last. Stored changes and snapshots hold these numbers.
/// </summary>
internal enum RowChangeKind : long
{
    Load = 0,
    Create = 1,
    Update = 2,
    Destroy = 3,
}

/// <summary>Orders changes by their content, never by their arrival time.</summary>
/// <param name="Time">The ticks of <c>updated_at</c>, or else of the publish time.</param>
/// <param name="Kind">What the change does.</param>
/// <param name="Published">The ticks of the publish time.</param>
/// <param name="Sequence">Tells apart messages that were published together.</param>
internal readonly record struct ChangeVersion(long Time, RowChangeKind Kind, long Published, long Sequence)
{
    public bool IsAfter(ChangeVersion other) =>
        (Time, Kind, Published, Sequence).CompareTo((other.Time, other.Kind, other.Published, other.Sequence)) > 0;
}
