using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace Plotwire.Local.Sqlite;

/// <summary>
/// The SQLite file. A write is on the disk before its task completes. One thread does all the writing. It commits all
/// writes that queued up during the last commit as one transaction, so a burst of writes shares one disk flush.
/// </summary>
internal sealed class SqliteDatabase : IDisposable
{
    private const int MaxBatchSize = 256;

    private readonly string _path;
    private readonly SqliteSession _writer;
    private readonly Thread _writing;
    private readonly BlockingCollection<IQueuedWrite> _writes = [];
    private readonly ConcurrentStack<SqliteSession> _readers = [];

    /// <exception cref="SettingsException">The file is damaged, or from a newer release.</exception>
    public SqliteDatabase(StateFolder state)
    {
        _path = state.Database;
        try
        {
            _writer = new SqliteSession(_path);
            _writer.Execute(
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216");
            SqliteSchema.Upgrade(_writer, _path);
        }
        catch (SqliteException fault)
        {
            throw new SettingsException($"{_path} cannot be opened: {fault.Message}");
        }

        _writing = new Thread(WriteBatches) { Name = "SQLite writer", IsBackground = true };
        _writing.Start();
    }

    private interface IQueuedWrite
    {
        void Run(SqliteSession sql);

        void Finish(Exception? fault);
    }

    public T Read<T>(Func<SqliteSession, T> read)
    {
        SqliteSession? sql = null;
        try
        {
            return read(_readers.TryPop(out sql) ? sql : sql = new SqliteSession(_path));
        }
        catch (SqliteException fault)
        {
            throw Unavailable(fault);
        }
        finally
        {
            if (sql is not null)
            {
                _readers.Push(sql);
            }
        }
    }

    /// <summary>
    /// Runs <paramref name="write"/> atomically. It should do nothing but SQL, as every write waits for it.
    /// </summary>
    public Task<T> WriteAsync<T>(Func<SqliteSession, T> write)
    {
        var pending = new QueuedWrite<T>(write);
        try
        {
            _writes.Add(pending);
        }
        catch (InvalidOperationException closed)
        {
            pending.Finish(new BackendException("The database is closed.", closed));
        }

        return pending.Task;
    }

    public void Dispose()
    {
        _writes.CompleteAdding();
        _writing.Join();
        while (_readers.TryPop(out var reader))
        {
            reader.Dispose();
        }

        _writer.Dispose();
    }

    private static BackendException Unavailable(Exception fault) => new($"The database failed: {fault.Message}", fault);

    private void WriteBatches()
    {
        var batch = new List<IQueuedWrite>();
        foreach (var first in _writes.GetConsumingEnumerable())
        {
            batch.Add(first);
            while (batch.Count < MaxBatchSize && _writes.TryTake(out var next))
            {
                batch.Add(next);
            }

            var fault = Commit(batch);
            batch.ForEach(write => write.Finish(fault));
            batch.Clear();
        }
    }

    // The writes of a batch fail together. That is fine: the statements are our own, so the cause is always the disk.
    private BackendException? Commit(List<IQueuedWrite> batch)
    {
        try
        {
            if (_writer.IsInTransaction)
            {
                _writer.Execute("ROLLBACK");
            }

            _writer.Execute("BEGIN IMMEDIATE");
            batch.ForEach(write => write.Run(_writer));
            _writer.Execute("COMMIT");
            return null;
        }
        catch (Exception fault)
        {
            return Unavailable(fault);
        }
    }

    private sealed class QueuedWrite<T>(Func<SqliteSession, T> write)
        : TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously), IQueuedWrite
    {
        private T? _result;

        public void Run(SqliteSession sql) => _result = write(sql);

        public void Finish(Exception? fault) => _ = fault is null ? TrySetResult(_result!) : TrySetException(fault);
    }
}
