namespace Plotwire.Alarms.Tests.Conditions;

public sealed class EventsOnSqlite() : EventTests(onFirestore: false);

[Slow]
public sealed class EventsOnFirestore() : EventTests(onFirestore: true);

public abstract class EventTests(bool onFirestore) : AlarmHostTest(onFirestore)
{
    [Fact]
    public async Task Every_event_since_the_alarm_was_created_is_notified_once_and_never_resolved()
    {
        await EventsAsync("Old");
        await AlarmAsync("""{"metric": "errors", "on": "every_event"}""");

        await EventsAsync("Timeout");
        await ExpectAsync("Error: errors reported Timeout (a)");
        await ExpectAsync();
        await EventsAsync("Timeout", "Timeout", "Deadlock");

        Assert.Contains("Deadlock: at line 7", (await ExpectAsync("Error: errors reported 3 events (a)"))[0].Text);
        Assert.Equal("ok", await StateAsync());
    }

    [Fact]
    public async Task Only_the_first_event_of_each_kind_is_notified()
    {
        await AlarmAsync("""{"metric": "errors", "on": "first_of_kind"}""");

        await EventsAsync("Timeout", "Timeout");
        await ExpectAsync("Error: errors reported a new kind, Timeout (a)");
        await Server.RestartAsync();
        await EventsAsync("Timeout");
        await ExpectAsync();
        await EventsAsync("Deadlock", "Timeout", "DiskFull");
        await ExpectAsync("Error: errors reported 2 new kinds (a)");
    }

    [Fact]
    public async Task Changing_the_condition_keeps_known_kinds_and_unprocessed_events()
    {
        await AlarmAsync("""{"metric": "errors", "on": "first_of_kind"}""");
        await EventsAsync("Timeout");
        await RoundAsync();
        await EventsAsync("Timeout", "Deadlock");

        await ChangeAsync(
            """{"conditions": {"metric": "errors", "on": "first_of_kind", "operator": ">", "threshold": 0}}""");

        await ExpectAsync("Error: errors reported a new kind, Deadlock (a)");
    }

    private Task EventsAsync(params string[] kinds) =>
        PostAsync(kinds.Select(kind => $$"""{"name": "errors", "kind": "{{kind}}", "message": "at line 7"}"""));
}
