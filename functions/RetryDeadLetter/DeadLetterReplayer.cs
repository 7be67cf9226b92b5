using Microsoft.Extensions.Logging;
using Plotwire.Core.Claims;
using Plotwire.Core.Configuration;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Documents;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;

namespace Plotwire.Functions.RetryDeadLetter;

/// <summary>
/// Replays one due letter: count the try, deliver the event, then close, reschedule or park the letter.
/// </summary>
internal sealed class DeadLetterReplayer(
    DeadLetterStore letters,
    IFunctionInvoker functions,
    AbandonedWorkReporter abandonedWork,
    Leases leases,
    Settings settings,
    TimeProvider clock,
    ILogger<DeadLetterReplayer> logger)
{
    // Just inside the 540 s that an event function may run.
    private static readonly TimeSpan LongestReplay = TimeSpan.FromMinutes(8);

    public async Task ReplayAsync(Stored<DeadLetter> due, CancellationToken cancellation)
    {
        // With no try left, the last replay never came back: it took its process with it.
        var hasTryLeft = due.Value.Tries < due.Value.MaxTries;
        var letter = due.Value with
        {
            Tries = due.Value.Tries + (hasTryLeft ? 1 : 0),
            Lease = leases.Grant(settings.Lease),
            DueAt = DueAfter(due.Value.Tries + 1),
        };
        if (await letters.Letters.PutAsync(due.Id, letter, due.Version, cancellation) is null)
        {
            return;
        }

        var delivery = hasTryLeft
            ? await DeliverAsync(due.Id, letter, cancellation)
            : new EventDelivery(EventDeliveryStatus.Failed, letter.Failure);
        var settled = delivery.IsAcknowledged
            ? await letters.CloseAsync(due.Id, DeadLetterState.Replayed, CancellationToken.None)
            : await SetBackAsync(due.Id, letter, delivery);
        if (settled is not null)
        {
            DeadLetterLog.Stored(logger, due.Id, settled);
        }
    }

    private async Task<EventDelivery> DeliverAsync(string id, DeadLetter letter, CancellationToken cancellation)
    {
        if (await letters.ReadEventAsync(id, letter, cancellation) is not { } cloudEvent)
        {
            var lost = new DeliveryFailure(FailureReasons.Unreadable, "Its event is missing from the data bucket.") { Park = true };
            return new EventDelivery(EventDeliveryStatus.Failed, lost);
        }

        cloudEvent.MarkAsReplay(letter.IsRequested);
        using var inTime = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        inTime.CancelAfter(LongestReplay);
        EventDelivery delivery;
        try
        {
            delivery = await functions.InvokeAsync(letter.Function!, cloudEvent, inTime.Token);
        }
        catch (OperationCanceledException)
        {
            delivery = new EventDelivery(EventDeliveryStatus.Busy);
        }

        var isTimedOut = !delivery.IsAcknowledged
            && inTime.IsCancellationRequested
            && !cancellation.IsCancellationRequested;
        return isTimedOut ? EventDelivery.Failed($"{letter.Function} did not finish in time.") : delivery;
    }

    // Never cancelled, so that a shutdown does not leave a try counted that was not made.
    private async Task<DeadLetter?> SetBackAsync(string id, DeadLetter letter, EventDelivery delivery)
    {
        var failure = delivery.Failure ?? letter.Failure;
        var wasNotTried = delivery.Status == EventDeliveryStatus.Busy || failure.Reason == FailureReasons.ReceiverBusy;
        var tries = wasNotTried ? letter.Tries - 1 : letter.Tries;
        var parks = !wasNotTried && (failure.Park || tries >= letter.MaxTries);

        // The caller is told first. If we die in between, the letter is still due, and it is told again harmlessly.
        if (parks)
        {
            var explanation = $"Plotwire gave up after {tries} replays. {failure.PublicDetail}";
            await abandonedWork.ReportAsync(id, letter, explanation, CancellationToken.None);
        }

        // Someone may have discarded the letter meanwhile, or taken it over when our lease ran out.
        return await letters.Letters.UpdateAsync(
            id,
            current => current is { State: DeadLetterState.Waiting } && current.Lease == letter.Lease
                ? current.WithFailure(failure) with
                {
                    State = parks ? DeadLetterState.Parked : DeadLetterState.Waiting,
                    Tries = tries,
                    DueAt = DueAfter(wasNotTried ? 0 : tries, delivery.Failure?.RetryAfter),
                }
                : null,
            CancellationToken.None);
    }

    private DateTimeOffset DueAfter(int tries, TimeSpan? retryAfter = null) =>
        clock.GetUtcNow() + settings.RetrySchedule.DelayAfter(tries, retryAfter);
}
