namespace Plotwire.Data;

/// <summary>Stores tables as ordinary Parquet files, and reads them back exactly as they were.</summary>
public static class ParquetTable
{
    /// <summary>
    /// Writes <paramref name="table"/>. The stream need not seek, and is never written synchronously.
    /// </summary>
    public static Task WriteAsync(Table table, Stream stream, CancellationToken cancellationToken = default) =>
        StoredTableWriter.WriteAsync(table, stream, cancellationToken);

    /// <summary>Reads what <see cref="WriteAsync"/> wrote. <see cref="TableReader"/> reads any Parquet file.</summary>
    /// <exception cref="TableException">The bytes are not a stored table.</exception>
    public static async Task<Table> ReadAsync(Stream stream, CancellationToken cancellationToken = default)
    {
        // Parquet is read from its end. Copying first also separates stream errors from errors in the file.
        using var copy = new MemoryStream(stream.CanSeek ? checked((int)(stream.Length - stream.Position)) : 0);
        await stream.CopyToAsync(copy, cancellationToken);
        using var bytes = new CorruptFileGuardStream(new(copy.GetBuffer(), 0, (int)copy.Length), cancellationToken);
        try
        {
            await using var reader = await ParquetFooter.OpenAsync(bytes, cancellationToken);
            return await StoredTableReader.ReadAsync(reader, cancellationToken);
        }
        catch (Exception error)
            when (error is not (TableException or OperationCanceledException or OutOfMemoryException))
        {
            throw TableException.InvalidData($"The stored table is damaged: {error.Message}", cause: error);
        }
    }
}
