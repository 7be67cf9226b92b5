namespace Plotwire.Charts;

/// <summary>An axis of categories at 0, 1, 2 and so on. On a vertical axis, the first is at the top.</summary>
internal sealed class CategoryAxis : Axis
{
    private readonly IReadOnlyList<string> names;
    private readonly bool isSequence;

    /// <param name="names">The categories.</param>
    /// <param name="isSequence">Whether a reader can infer the labels that are left out, as with years.</param>
    public CategoryAxis(IReadOnlyList<string> names, bool isSequence = false)
    {
        this.names = names;
        this.isSequence = isSequence;
        HasGrid = false;
        Include(new Extent(-0.5, names.Count - 0.5, names.Count));
    }

    public override double Locate(AnnotationCoordinate coordinate, RangeEnd end = RangeEnd.None)
    {
        for (var i = 0; i < names.Count; i++)
        {
            if (names[i].Equals(coordinate.Text, StringComparison.OrdinalIgnoreCase))
            {
                return i + (0.5 * (int)end);
            }
        }

        throw coordinate.Invalid($"one of the categories {PlainText.List(names.Select(PlainText.Quote), names.Count)}");
    }

    public override FittedAxis Fit(AxisSpace room)
    {
        var (from, to) = room.IsHorizontal ? (room.From, room.To) : (room.To, room.From);
        var labels = new CategoryLayout(names, isSequence, room).Choose();
        return new FittedAxis(this, new AxisScale(-0.5, names.Count - 0.5, from, to), [], labels.Depth)
        {
            Names = labels,
        };
    }
}
