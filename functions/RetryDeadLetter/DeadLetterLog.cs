using Microsoft.Extensions.Logging;
using Plotwire.Core.DeadLetters;

namespace Plotwire.Functions.RetryDeadLetter;

internal static partial class DeadLetterLog
{
    /// <summary>
    /// Logs a dead letter's new state. A parked letter needs manual action, so it is logged as an error.
    /// </summary>
    public static void Stored(ILogger logger, string id, DeadLetter letter)
    {
        if (letter.State == DeadLetterState.Parked)
        {
            Parked(logger, id, letter.Function, letter.Failure.Reason, letter.JobId, letter.Failure.Detail);
        }
        else
        {
            Changed(logger, id, letter.Function, letter.State, letter.Tries, letter.JobId);
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "Parked letter {LetterId} for {Target} ({Reason}, job {JobId}): {Detail}",
        EventName = "letter_parked")]
    private static partial void Parked(
        ILogger logger, string letterId, string? target, string reason, string? jobId, string detail);

    [LoggerMessage(
        LogLevel.Information,
        "Letter {LetterId} for {Target} is {State} after {Tries} tries (job {JobId})",
        EventName = "letter")]
    private static partial void Changed(
        ILogger logger, string letterId, string? target, DeadLetterState state, int tries, string? jobId);
}
