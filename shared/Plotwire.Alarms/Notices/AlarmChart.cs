namespace Plotwire.Alarms.Notices;

/// <summary>The contents of a condition's chart. <see cref="AlarmChartJob"/> converts it to a chart job.</summary>
/// <param name="Title">What is drawn.</param>
/// <param name="Unit">The suffix of a value, including its leading space.</param>
/// <param name="Lines">The lines, which all have the same times.</param>
internal sealed record AlarmChart(string Title, string Unit, IReadOnlyList<AlarmChartLine> Lines)
{
    public IReadOnlyList<AlarmChartLevel> Levels { get; init; } = [];

    /// <summary>Time ranges to shade in addition to the incident, such as earlier outages.</summary>
    public IReadOnlyList<(DateTimeOffset From, DateTimeOffset To)> ShadedRanges { get; init; } = [];
}

internal sealed record AlarmChartLine(string Name, IReadOnlyList<AlarmChartMarker> Points);

internal readonly record struct AlarmChartMarker(DateTimeOffset Time, double? Value);

internal sealed record AlarmChartLevel(string Label, double Value);
