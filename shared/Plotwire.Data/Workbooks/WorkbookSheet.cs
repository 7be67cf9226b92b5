namespace Plotwire.Data;

/// <summary>A sheet of a workbook, which is read only if it may be the one that is wanted.</summary>
/// <param name="Name">The name on its tab.</param>
/// <param name="IsHidden">Whether the workbook hides it.</param>
/// <param name="Read">Reads its cells. It can be called only until the next sheet is asked for.</param>
internal sealed record WorkbookSheet(string Name, bool IsHidden, Func<CellGrid> Read);
