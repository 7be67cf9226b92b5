namespace Plotwire.Data;

/// <summary>A named period of time, such as <c>2024Q1</c>.</summary>
/// <param name="Start">Midnight on the first day. A fiscal year is treated as starting in January.</param>
/// <param name="Length">The length of the period.</param>
/// <param name="KeepsName">Whether labels must use the original text, as for a week or a fiscal year.</param>
internal readonly record struct Period(long Start, TimeStep Length, bool KeepsName = false);

/// <summary>The periods that the times of a column stand for.</summary>
/// <param name="Length">The length of each period.</param>
/// <param name="Names">The original text of each period, by its start time.</param>
/// <param name="KeepNames">Whether labels must use the original text instead of dates.</param>
internal sealed record PeriodNames(TimeStep Length, IReadOnlyDictionary<long, string> Names, bool KeepNames);
