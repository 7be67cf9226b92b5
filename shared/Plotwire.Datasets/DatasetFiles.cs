using System.IO.Pipelines;
using Plotwire.Data;

namespace Plotwire.Datasets;

/// <summary>The Parquet files of uploaded datasets, in the data bucket.</summary>
internal sealed class DatasetFiles(IObjectStore objects)
{
    private const string ParquetType = "application/vnd.apache.parquet";

    /// <summary>The rows as users see them. Null if the file is gone.</summary>
    public async Task<Table?> ReadVisibleAsync(Dataset dataset, CancellationToken cancellation) =>
        await ReadAsync(dataset, cancellation) is { } rows ? dataset.IsMerged ? RowOrigins.Hide(rows) : rows : null;

    public async Task<Table?> ReadAsync(Dataset dataset, CancellationToken cancellation)
    {
        await using var file = await objects.OpenAsync(Bucket.Data, dataset.ObjectName, generation: null, cancellation);
        try
        {
            return file is null ? null : await ParquetTable.ReadAsync(file, cancellation);
        }
        catch (TableException fault)
        {
            throw new BackendException($"The file of dataset '{dataset.Name}' is damaged: {fault.Message}", fault);
        }
    }

    public async Task WriteAsync(string objectName, Table table, CancellationToken cancellation)
    {
        var pipe = new Pipe();
        var encoding = Task.Run(() => EncodeAsync(table, pipe.Writer, cancellation), CancellationToken.None);
        try
        {
            var write = new ObjectWrite(Bucket.Data, objectName, ParquetType) { OnlyIfAbsent = true };
            await objects.WriteAsync(write, pipe.Reader.AsStream(leaveOpen: true), cancellation);
        }
        finally
        {
            await pipe.Reader.CompleteAsync();
            await encoding;
        }
    }

    public Task DeleteAsync(Dataset? dataset, CancellationToken cancellation) =>
        dataset?.HasFile == true
            ? objects.DeleteAsync(Bucket.Data, dataset.ObjectName, cancellation)
            : Task.CompletedTask;

    // Pass a failure through the pipe, so that the object store sees an error instead of a truncated file.
    private static async Task EncodeAsync(Table table, PipeWriter pipe, CancellationToken cancellation)
    {
        try
        {
            await ParquetTable.WriteAsync(table, pipe.AsStream(leaveOpen: true), cancellation);
            await pipe.CompleteAsync();
        }
        catch (Exception fault)
        {
            await pipe.CompleteAsync(fault);
        }
    }
}
