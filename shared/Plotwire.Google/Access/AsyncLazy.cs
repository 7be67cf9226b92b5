namespace Plotwire.Google.Access;

/// <summary>Creates a client once, on first use. Unlike <see cref="Lazy{T}"/>, it does not cache a failure.</summary>
internal sealed class AsyncLazy<T>(Func<Task<T>> create) : IDisposable
{
    private readonly Lock _creating = new();
    private Task<T>? _creation;

    /// <summary>A caller that cancels only stops waiting. The creation continues for other callers.</summary>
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
