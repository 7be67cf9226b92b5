namespace Plotwire.Core.Documents;

/// <summary>
/// Paces a loop that repeats a conditional write after a conflict. Every such loop has this form:
/// <c>for (var retry = new ConflictRetry(name); ; await retry.PauseAsync(cancellation))</c>.
/// </summary>
/// <param name="document">The name of what is written, for the error message.</param>
internal sealed class ConflictRetry(string document)
{
    public const int MaxAttempts = 100;

    private const int MaxPauseMilliseconds = 50;

    private int _conflicts;

    /// <summary>Waits for a random time that grows with each conflict, so that writers stop colliding.</summary>
    /// <exception cref="BackendException">The write has had all of its attempts.</exception>
    public Task PauseAsync(CancellationToken cancellation) => ++_conflicts < MaxAttempts
        ? Task.Delay(Random.Shared.Next(Math.Min(_conflicts * _conflicts, MaxPauseMilliseconds)), cancellation)
        : throw new BackendException($"Too many writers are competing for {document}.");
}
