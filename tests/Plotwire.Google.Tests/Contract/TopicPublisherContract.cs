using System.Text;
using Plotwire.Core.Configuration;
using Plotwire.Core.Events;
using Plotwire.Core.Ports;

namespace Plotwire.Google.Tests.Contract;

public sealed class QueuePublisherTests : TopicPublisherContract
{
    private protected override Task<BackendUnderTest> StartAsync() => OnThisMachine.StartAsync();
}

[Slow]
public sealed class PubSubPublisherTests : TopicPublisherContract
{
    private protected override Task<BackendUnderTest> StartAsync() => OnGoogle.StartAsync();
}

public abstract class TopicPublisherContract : PortContract
{
    [Fact]
    public async Task A_message_reaches_the_function_of_its_topic_and_no_other()
    {
        var attributes = new Dictionary<string, string> { ["workspace"] = "acme", ["detail"] = new('株', 340) };

        await PublishAsync(new TopicMessage(BodyStream.Bytes(1_000)) { Attributes = attributes });

        var message = Assert.Single(await ReceivedAsync(Topics.ChartJobs));
        Assert.Equal(BodyStream.Bytes(1_000), message.Data);
        Assert.Equal(attributes, message.Attributes);
        Assert.NotNull(message.PublishTime);
        Assert.Empty(await ReceivedAsync(Topics.DeadLetter));
    }

    [Fact]
    public async Task A_message_may_have_attributes_and_no_data()
    {
        await PublishAsync(new TopicMessage(default) { Attributes = new Dictionary<string, string> { ["at"] = "x" } });

        Assert.Empty(Assert.Single(await ReceivedAsync(Topics.ChartJobs)).Data);
    }

    [Fact]
    public async Task Equal_messages_are_separate_events()
    {
        var message = new TopicMessage("same"u8.ToArray());

        await PublishAsync(message, message);

        Assert.Equal(2, (await ReceivedAsync(Topics.ChartJobs)).DistinctBy(received => received.MessageId).Count());
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1_001, 8)]
    [InlineData(44, 256 * 1024)]
    public async Task Every_message_of_a_call_arrives_however_many_and_large(int count, int bytes)
    {
        var texts = Enumerable.Range(0, count).Select(number => $"{number:D4}".PadRight(bytes)).ToList();

        await PublishAsync([.. texts.Select(text => new TopicMessage(Encoding.UTF8.GetBytes(text)))]);

        var received = (await ReceivedAsync(Topics.ChartJobs)).Select(message => Encoding.UTF8.GetString(message.Data));
        Assert.Equal(texts, received.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_topic_for_users_own_subscribers_starts_no_function()
    {
        await Backend.Topics.PublishAsync(Topics.ProcessedFiles, [new TopicMessage("{}"u8.ToArray())], default);

        Assert.Empty(await ReceivedAsync(Topics.ChartJobs));
        Assert.Empty(await ReceivedAsync(Topics.DeadLetter));
    }

    [Fact]
    public async Task Publishing_fails_if_the_message_cannot_be_stored()
    {
        await Backend.BreakAsync();

        await Assert.ThrowsAsync<BackendException>(() => PublishAsync(new TopicMessage("{}"u8.ToArray())));
    }

    private Task PublishAsync(params TopicMessage[] messages) =>
        Backend.Topics.PublishAsync(Topics.ChartJobs, messages, default);

    private async Task<List<PubsubMessage>> ReceivedAsync(string topic)
    {
        var events = await Backend.TakeEventsAsync(Topology.SubscribedTo(topic)!);
        return [.. events.Select(published => published.DataAs<MessagePublishedData>()!.Message)];
    }
}
