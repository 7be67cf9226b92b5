using System.Globalization;
using Parquet.Meta;

namespace Plotwire.Data;

/// <summary>
/// Converts a Parquet integer column to dates, times, decimals or counts. Parquet.Net can do this too, but not for the
/// delta encoding that version 2 files use.
/// </summary>
internal sealed class ParquetIntegerConverter
{
    private readonly SchemaElement originalElement;
    private readonly TimeZoneInfo? zone;

    private ParquetIntegerConverter(SchemaElement originalElement, TimeZoneInfo? zone) =>
        (this.originalElement, this.zone) = (originalElement, zone);

    public static bool IsInteger(SchemaElement element) =>
        element.Type is Parquet.Meta.Type.INT32 or Parquet.Meta.Type.INT64;

    /// <summary>Removes a schema element's logical type, so that the library returns plain integers.</summary>
    public static ParquetIntegerConverter DetachLogicalType(SchemaElement element, TimeZoneInfo? zone)
    {
        var meaning = new SchemaElement
        {
            Type = element.Type,
            LogicalType = element.LogicalType,
            ConvertedType = element.ConvertedType,
            Scale = element.Scale,
        };
        (element.LogicalType, element.ConvertedType) = (null, null);
        return new ParquetIntegerConverter(meaning, zone);
    }

    public void Set(CellColumn cells, int row, long value)
    {
        // Older files have only a converted type, and the newest units have only a logical one.
        switch (originalElement.LogicalType, originalElement.ConvertedType)
        {
            case ({ DATE: not null }, _) or (_, ConvertedType.DATE):
                SetTime(cells, row, (Int128)value * TimeSpan.TicksPerDay, IsoLayout.Date);
                break;
            case ({ TIMESTAMP: { } stamp }, _):
                SetTime(cells, row, Ticks(value, stamp.Unit), stamp.IsAdjustedToUTC ? IsoLayout.Utc : IsoLayout.Local);
                break;
            case (_, ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS):
                SetTime(cells, row, Ticks(value, null), IsoLayout.Utc);
                break;
            case ({ TIME: not null }, _) or (_, ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS):
                cells.Set(row, new TimeSpan((long)Ticks(value, originalElement.LogicalType?.TIME?.Unit)).ToString());
                break;
            case ({ DECIMAL: not null }, _) or (_, ConvertedType.DECIMAL):
                cells[row] = (originalElement.LogicalType?.DECIMAL?.Scale ?? originalElement.Scale ?? 0)
                    is >= 0 and <= 18 and var scale
                    ? Cell.Of(PlainDecimal.ToDouble(value, scale))
                    : throw TableException.InvalidData("The parquet file is damaged: a decimal's scale is impossible.");
                break;
            case ({ INTEGER.IsSigned: false }, _) or (_, ConvertedType.UINT_32 or ConvertedType.UINT_64) when value < 0:
                var unsigned = originalElement.Type == Parquet.Meta.Type.INT32 ? (uint)value : (ulong)value;
                cells.Set(row, unsigned.ToString(CultureInfo.InvariantCulture));
                break;
            default:
                cells[row] = Cell.Of(value);
                break;
        }
    }

    private Int128 Ticks(long value, TimeUnit? unit) =>
        unit?.NANOS is not null ? value / TimeSpan.NanosecondsPerTick
        : unit?.MILLIS is not null
            || originalElement.ConvertedType is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIME_MILLIS
            ? (Int128)value * TimeSpan.TicksPerMillisecond
        : (Int128)value * TimeSpan.TicksPerMicrosecond;

    private void SetTime(CellColumn cells, int row, Int128 sinceEpoch, IsoLayout layout)
    {
        // Databases store "infinity" as the largest integer, which is not a valid time.
        var ticks = long.CreateSaturating(sinceEpoch + DateTime.UnixEpoch.Ticks);
        if (!Gregorian.IsInRange(ticks))
        {
            return;
        }

        if (layout == IsoLayout.Utc && zone is not null)
        {
            var local = TimeZoneInfo.ConvertTime(new DateTimeOffset(ticks, TimeSpan.Zero), zone);
            cells.Set(row, local.ToString("o", CultureInfo.InvariantCulture));
        }
        else
        {
            cells[row] = Cell.Of(new DateTime(ticks), layout);
        }
    }
}
