namespace Plotwire.Google.Access;

/// <summary>Makes a client once, when it is first needed. Unlike <see cref="Lazy{T}"/>, it forgets a failure.</summary>
internal sealed class AsyncLazy<T>(Func<Task<T>> create) : IDisposable
{
    private readonly Lock _creating = new();
    private Task<T>? _creation;

    /// <summary>A caller that cancels stops waiting. The creation goes on, since others may share it.</summary>
    public Task<T> GetAsync(CancellationToken cancellation)
    {
        lock (_creating)
        {
            if (_creation is null or { IsFaulted: true } or { IsCanceled: true })
            {
                _creation = Task.Run(create, CancellationToken.None);
            }

            return _creation.WaitAsync(cancellation);
        }
    }

    public void Dispose()
    {
        if (_creation is { IsCompletedSuccessfully: true, Result: IDisposable client })
        {
            client.Dispose();
        }
    }
}
