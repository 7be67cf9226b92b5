namespace Plotwire.Data;

/// <summary>A typed column, with its detected format and its source cells.</summary>
internal sealed record TypedColumn(Column Column, string? Format, IReadOnlyList<RawColumn> Sources);
