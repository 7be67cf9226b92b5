namespace Plotwire.Data;

/// <summary>A sheet of a workbook. Its cells are read only on demand.</summary>
/// <param name="Name">The name on its tab.</param>
/// <param name="IsHidden">Whether the workbook hides it.</param>
/// <param name="Read">Reads its cells. Valid only until the enumeration moves to the next sheet.</param>
internal sealed record WorkbookSheet(string Name, bool IsHidden, Func<CellGrid> Read);
