using System.Diagnostics;

namespace Plotwire.Google.Access;

/// <summary>
/// The retry policy for all Google calls. It covers only brief failures: Pub/Sub's redelivery handles longer ones, and
/// a quick 503 is better for a caller of Api. A call ends within about twice <paramref name="timeout"/>.
/// </summary>
internal sealed class GoogleRetryPolicy(string service, TimeSpan timeout)
{
    private const int MaxTries = 5;
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(75);

    /// <summary>Sends an idempotent request, which is safe to repeat.</summary>
    /// <exception cref="BackendException">No try succeeded.</exception>
    public Task<T> RunAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken cancellation) =>
        RunAsync(request, isRepeatable: true, cancellation);

    /// <summary>
    /// Sends a request. Unless it is repeatable, it is sent again only if it is known to have had no effect.
    /// </summary>
    /// <exception cref="BackendException">No try succeeded.</exception>
    public async Task<T> RunAsync<T>(
        Func<CancellationToken, Task<T>> request, bool isRepeatable, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        for (var tries = 1; ; tries++)
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(timeout);
            try
            {
                return await request(limit.Token);
            }
            catch (Exception fault) when (fault is not BackendException)
            {
                cancellation.ThrowIfCancellationRequested();
                var kind = limit.IsCancellationRequested ? GoogleFailureKind.MaybeDone : KindOf(fault);
                var isSafe = kind == GoogleFailureKind.NotDone || (kind == GoogleFailureKind.MaybeDone && isRepeatable);

                // The factor 1.5 allows a second try for a request that timed out, perhaps on a dead connection.
                if (!isSafe || tries == MaxTries || Stopwatch.GetElapsedTime(started) > timeout * 1.5)
                {
                    throw Failure(limit.IsCancellationRequested ? new OperationCanceledException() : fault);
                }
            }

            await Task.Delay(PauseAfter(tries), cancellation);
        }
    }

    /// <summary>
    /// The exception that a port throws when the service fails. A cancellation here means our own timeout.
    /// </summary>
    public BackendException Failure(Exception fault) => fault is OperationCanceledException
        ? new BackendException($"{service} did not answer in time.")
        : new BackendException($"{service} failed: {fault.Message}", fault);

    private static GoogleFailureKind KindOf(Exception fault) => fault switch
    {
        GoogleServiceException known => known.Kind,
        HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError } => GoogleFailureKind.NotDone,
        HttpRequestException { HttpRequestError: HttpRequestError.NameResolutionError } => GoogleFailureKind.NotDone,
        HttpRequestException or IOException => GoogleFailureKind.MaybeDone,
        _ => GoogleFailureKind.Permanent,
    };

    // The pauses add up to over a second, because Cloud Storage allows one write per second to an object name.
    private static TimeSpan PauseAfter(int tries) =>
        FirstPause * (1 << (tries - 1)) * (1 + (Random.Shared.NextDouble() / 2));
}
