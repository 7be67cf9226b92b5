namespace Plotwire.Data;

/// <summary>The role of a column in a price table.</summary>
internal enum PriceRole
{
    Time,
    Open,
    High,
    Low,
    Close,
    Volume,
    Symbol,
}
