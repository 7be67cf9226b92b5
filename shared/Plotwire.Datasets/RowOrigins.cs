using Plotwire.Data;

namespace Plotwire.Datasets;

/// <summary>
/// A merged dataset's file has an extra column that records which upload each row came from. With it, a late upload
/// gives the same result as if it had arrived in order: it replaces older rows but not newer ones.
/// </summary>
internal static class RowOrigins
{
    private const string Name = "_plotwire_upload";

    /// <summary>Merges <paramref name="upload"/> into the rows of <paramref name="stored"/>.</summary>
    /// <exception cref="TableException">The tables cannot be merged.</exception>
    public static Table Combine(Dataset stored, Table storedRows, DatasetUpload upload)
    {
        var rows = stored.IsMerged ? storedRows : WithOrigin(storedRows, stored.Newest);
        var origins = ((NumberColumn)rows.Columns[^1]).Values;
        var order = upload.Version.Order;
        Table?[] layers =
        [
            upload.Merges ? Where(rows, row => origins.Span[row] < order) : null,
            WithOrigin(upload.Table, upload.Version),
            Where(rows, row => origins.Span[row] > order),
        ];
        var merged = layers.OfType<Table>().Aggregate(TableMerge.ByTime);
        return new Table(merged.Columns.OrderBy(column => column.Name == Name));
    }

    /// <summary>The rows as users see them.</summary>
    public static Table Hide(Table merged) => new(merged.Columns.SkipLast(1));

    private static Table WithOrigin(Table table, UploadVersion stamp)
    {
        var origins = new double[table.RowCount];
        Array.Fill(origins, stamp.Order);
        return new Table([.. table.Columns.Where(column => column.Name != Name), new NumberColumn(Name, origins)]);
    }

    /// <returns>Null if no row is kept.</returns>
    private static Table? Where(Table table, Func<int, bool> keeps) =>
        table.Where(keeps) is { RowCount: > 0 } kept ? kept : null;
}
