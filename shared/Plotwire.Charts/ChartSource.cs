namespace Plotwire.Charts;

/// <summary>The data that a job names in <c>data_source_params</c>, for the caller to find.</summary>
public sealed class ChartSource
{
    internal ChartSource(IReadOnlyList<string> names, string field, DateRange dates, int warmUpDays)
    {
        Names = names;
        Field = field;
        Start = dates.Start;
        End = dates.End;
        WarmUpStart = Start is { } start ? DateOnly.FromDayNumber(Math.Max(0, start.DayNumber - warmUpDays)) : null;
    }

    /// <summary>One symbol or dataset, or the symbols of a comparison.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Where the job gave the names, such as <c>data_source_params.symbol</c>.</summary>
    public string Field { get; }

    /// <summary>Null unless the name is a monitor's or a metric's.</summary>
    public SeriesChoice? Series { get; internal init; }

    /// <summary>The first day to show.</summary>
    public DateOnly? Start { get; }

    /// <summary>The last day to show.</summary>
    public DateOnly? End { get; }

    /// <summary>The first day to fetch, so that indicators are accurate from <see cref="Start"/>.</summary>
    public DateOnly? WarmUpStart { get; }
}
