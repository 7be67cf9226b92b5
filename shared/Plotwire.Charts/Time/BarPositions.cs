namespace Plotwire.Charts;

/// <summary>An x axis, the position of each bar on it, and the distance between neighbours.</summary>
internal sealed record BarPositions(Axis Axis, double[] Positions, double Slot)
{
    /// <summary>Evenly spaced bars, whatever the time between them.</summary>
    public static BarPositions WithoutGaps(TimeSequence calendar, double lead = 0) => new(
        new TradingSessionAxis(calendar.Instants, calendar.Clock, calendar.Step)
        {
            EndPadding = lead,
            PeriodNames = calendar.PeriodNames,
        },
        NumberWriter.Sequence(calendar.Instants.Length),
        1);

    /// <summary>Bars that are spaced in proportion to the time between them.</summary>
    public static BarPositions WithGaps(TimeSequence calendar)
    {
        var positions = ToPositions(calendar.Instants.Span);
        var axis = new TimeAxis(calendar.Clock, calendar.Step)
        {
            Points = [positions],
            PeriodNames = calendar.PeriodNames,
        };
        return At(axis, positions, calendar.Step?.Ticks);
    }

    public static BarPositions At(Axis axis, double[] positions, double? step)
    {
        var slot = double.PositiveInfinity;
        for (var i = 1; i < positions.Length && step is null; i++)
        {
            slot = positions[i] > positions[i - 1] ? Math.Min(slot, positions[i] - positions[i - 1]) : slot;
        }

        return new BarPositions(
            axis, positions, step ?? (double.IsFinite(slot) ? slot : axis is TimeAxis ? TimeSpan.TicksPerMinute : 1));
    }

    public static double[] ToPositions(ReadOnlySpan<long> instants)
    {
        var positions = GC.AllocateUninitializedArray<double>(instants.Length);
        for (var i = 0; i < positions.Length; i++)
        {
            positions[i] = instants[i] == TimeColumn.Missing ? double.NaN : instants[i];
        }

        return positions;
    }

    /// <summary>The index of the sorted position that is nearest to <paramref name="x"/>.</summary>
    public static int Nearest(ReadOnlySpan<double> positions, double x)
    {
        var next = Math.Min(positions.Length - 1, SortedSearch.CountBelow(positions, x));
        return next > 0 && x - positions[next - 1] < positions[next] - x ? next - 1 : next;
    }

    /// <summary>Widens the axis so that the first and last bars show in full.</summary>
    public BarPositions WithRoomForBars()
    {
        Axis.Include(Positions[0] - (Slot / 2));
        Axis.Include(Positions[^1] + (Slot / 2));
        return this;
    }
}
