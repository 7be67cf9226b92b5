using System.Text;
using CloudNative.CloudEvents;
using Plotwire.Core.Events;

namespace Plotwire.Core.DeadLetters;

/// <summary>Stores dead letters and their events.</summary>
internal sealed class DeadLetterStore(
    IDocumentStore documents, IObjectStore objects, Settings settings, TimeProvider clock)
{
    private const int MaxInlineEventBytes = 32 * 1024;

    public DocumentCollection<DeadLetter> Letters { get; } = new(documents, DeadLetter.Schema);

    /// <returns>False if the letter is stored already.</returns>
    public async Task<bool> AddAsync(
        string id, DeadLetter letter, CloudEvent cloudEvent, CancellationToken cancellation)
    {
        var encoded = cloudEvent.Encode();
        if (encoded.Length <= MaxInlineEventBytes)
        {
            letter = letter with { Event = Encoding.UTF8.GetString(encoded.Span) };
        }
        else if (await Letters.GetAsync(id, cancellation) is null)
        {
            var write = new ObjectWrite(Bucket.Data, ObjectName(id), "application/cloudevents+json")
            {
                OnlyIfAbsent = true,
            };
            await objects.WriteAsync(write, encoded, cancellation);
        }

        return await Letters.PutAsync(id, letter, ifVersion: null, cancellation) is not null;
    }

    /// <returns>Null if the event was large, and was deleted when its dead letter was closed.</returns>
    public async Task<CloudEvent?> ReadEventAsync(string id, DeadLetter letter, CancellationToken cancellation)
    {
        var encoded = letter.Event is null
            ? await objects.ReadAllAsync(Bucket.Data, ObjectName(id), cancellation)
            : Encoding.UTF8.GetBytes(letter.Event);
        return encoded is null ? null : CloudEvents.Decode(encoded);
    }

    /// <returns>The closed letter, or null if it was not open.</returns>
    public async Task<DeadLetter?> CloseAsync(string id, DeadLetterState state, CancellationToken cancellation)
    {
        var expiry = clock.GetUtcNow() + settings.ReplayWindow;
        var closed = await Letters.UpdateAsync(
            id,
            letter =>
                letter is { IsOpen: true } ? letter with { State = state, Lease = null, ExpiresAt = expiry } : null,
            cancellation);
        if (closed is { Event: null })
        {
            await objects.DeleteAsync(Bucket.Data, ObjectName(id), cancellation);
        }

        return closed;
    }

    private static string ObjectName(string id) => $"letters/{id}.json";
}
