namespace Plotwire.Data;

/// <summary>A named stretch of time, such as <c>2024Q1</c>.</summary>
/// <param name="Start">Its first midnight. A fiscal period is placed as if its year began in January.</param>
/// <param name="Length">How long it is.</param>
/// <param name="KeepsName">Whether only its own spelling is a true label, as for a week or a fiscal year.</param>
internal readonly record struct Period(long Start, TimeStep Length, bool KeepsName = false);

/// <summary>The periods that the times of a column stand for.</summary>
/// <param name="Length">The length of each.</param>
/// <param name="Names">How the table spelled each period, by its start.</param>
/// <param name="KeepNames">Whether labels must use those spellings, and not dates.</param>
internal sealed record PeriodNames(TimeStep Length, IReadOnlyDictionary<long, string> Names, bool KeepNames);
