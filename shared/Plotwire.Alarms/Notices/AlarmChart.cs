namespace Plotwire.Alarms.Notices;

/// <summary>What a condition has to show. <see cref="AlarmChartJob"/> makes a job of it.</summary>
/// <param name="Title">What is drawn.</param>
/// <param name="Unit">What follows a value, with its space.</param>
/// <param name="Lines">All of them have the same times.</param>
internal sealed record AlarmChart(string Title, string Unit, IReadOnlyList<AlarmChartLine> Lines)
{
    public IReadOnlyList<AlarmChartLevel> Levels { get; init; } = [];

    /// <summary>Stretches to shade besides the incident, such as earlier outages.</summary>
    public IReadOnlyList<(DateTimeOffset From, DateTimeOffset To)> Troubles { get; init; } = [];
}

internal sealed record AlarmChartLine(string Name, IReadOnlyList<AlarmChartMarker> Marks);

internal readonly record struct AlarmChartMarker(DateTimeOffset Time, double? Value);

internal sealed record AlarmChartLevel(string Label, double Value);
