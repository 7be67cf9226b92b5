using Google.Cloud.PubSub.V1;
using Google.Protobuf;
using Grpc.Core;
using Plotwire.Google.Access;

namespace Plotwire.Google.PubSub;

/// <summary>
/// Sends one publish request. It uses the low-level client, because Google's batching client works in the background,
/// and Cloud Run gives a function no CPU between requests.
/// </summary>
internal sealed class PublishApi(PublisherServiceApiClient client, string project)
{
    public static async Task<PublishApi> ConnectAsync(GoogleSettings settings, GoogleCredentials credentials) =>
        new(await PubSubClients.PublisherAsync(settings, credentials), settings.Project);

    /// <returns>The IDs of the messages.</returns>
    public async Task<IReadOnlyList<string>> PublishAsync(
        string topic, IReadOnlyList<TopicMessage> batch, CancellationToken cancellation)
    {
        var messages = batch.Select(message => new PubsubMessage
        {
            Data = UnsafeByteOperations.UnsafeWrap(message.Data),
            Attributes = { message.Attributes.ToDictionary() },
        });
        try
        {
            var name = new TopicName(project, topic);
            return (await client.PublishAsync(name, messages, PubSubClients.Once(cancellation))).MessageIds;
        }
        catch (RpcException error)
        {
            throw PubSubClients.ExceptionOf(error);
        }
    }
}
