using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>The columns of a price table, by role.</summary>
/// <param name="Time">When each bar starts or ends.</param>
/// <param name="Open">The first price.</param>
/// <param name="High">The highest price.</param>
/// <param name="Low">The lowest price.</param>
/// <param name="Close">The last price; never a previous or an adjusted one.</param>
/// <param name="Volume">The quantity traded; never the turnover.</param>
/// <param name="Symbol">What was traded.</param>
public sealed record PriceColumns(
    TimeColumn? Time,
    NumberColumn? Open,
    NumberColumn? High,
    NumberColumn? Low,
    NumberColumn Close,
    NumberColumn? Volume,
    TextColumn? Symbol)
{
    private static readonly ConditionalWeakTable<Table, PriceColumns?> Found = [];

    /// <summary>The price columns of <paramref name="table"/>, or null if it is not a price table.</summary>
    public static PriceColumns? Find(Table table) => Found.GetValue(table, PriceFinder.Find);

    internal PriceRole? RoleOf(Column column) =>
        column == Time ? PriceRole.Time
        : column == Open ? PriceRole.Open
        : column == High ? PriceRole.High
        : column == Low ? PriceRole.Low
        : column == Close ? PriceRole.Close
        : column == Volume ? PriceRole.Volume
        : column == Symbol ? PriceRole.Symbol
        : null;
}
