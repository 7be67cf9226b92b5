using System.Runtime.InteropServices;

namespace Plotwire.Datasets.Snapshots;

/// <summary>A <see cref="FieldValue"/> in a snapshot. A file holds these bytes, so the layout must not change.</summary>
/// <param name="Bits">As in the value, or the place of its text.</param>
/// <param name="Stamp">The place of the stamp of the change that set it. Zero if none has.</param>
/// <param name="Detail">As in the value.</param>
/// <param name="Kind">As in the value.</param>
[StructLayout(LayoutKind.Sequential, Size = Size)]
internal readonly record struct SnapshotCell(long Bits, int Stamp, short Detail, FieldValueKind Kind)
{
    public const int Size = 16;

    public bool HasText => Kind is FieldValueKind.Text or FieldValueKind.LongNumber;
}
