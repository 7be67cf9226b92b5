using System.Runtime.InteropServices;

namespace Plotwire.Datasets.Snapshots;

/// <summary>A <see cref="FieldValue"/> in a snapshot. Files store this layout, so it must not change.</summary>
/// <param name="Bits">As in the value, or the index of its text.</param>
/// <param name="VersionIndex">The index of the version of the change that set the cell. Zero if never set.</param>
/// <param name="Detail">As in the value.</param>
/// <param name="Kind">As in the value.</param>
[StructLayout(LayoutKind.Sequential, Size = Size)]
internal readonly record struct SnapshotCell(long Bits, int VersionIndex, short Detail, FieldValueKind Kind)
{
    public const int Size = 16;

    public bool HasText => Kind is FieldValueKind.Text or FieldValueKind.LongNumber;
}
