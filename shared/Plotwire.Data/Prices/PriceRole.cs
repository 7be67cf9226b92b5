namespace Plotwire.Data;

/// <summary>The part that a column plays in a price table.</summary>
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
