using System.Globalization;
using System.Text.Json;
using CsCheck;
using Plotwire.Datasets.Live;

namespace Plotwire.Google.Tests.Live;

/// <summary>One change that an application made to a row. Times are in a small range, so many are equal.</summary>
/// <param name="Id">The row.</param>
/// <param name="Action">An index into <see cref="Actions"/>.</param>
/// <param name="UpdatedAt">In seconds. If it is negative, the field is left out.</param>
/// <param name="Values">For each field, an index into <see cref="Choices"/>. A larger one omits the field.</param>
internal sealed record RowAction(int Id, int Action, int UpdatedAt, int[] Values)
{
    public static string[] Actions { get; } = ["create", "update", "destroy"];

    /// <summary>Each value as JSON, and as it appears in a text column.</summary>
    public static (string Json, string Cell)[] Choices { get; } =
    [
        ("null", ""), ("1", "1"), ("\"2.5\"", "2.5"), ("\"n/a\"", "n/a"), ("\"2026-01-05\"", "2026-01-05"),
        ("[1]", "[1]"),
    ];

    public static Gen<RowAction> Any { get; } = Gen.Select(
        Gen.Int[8, 11],
        Gen.Int[0, 4].Select(number => number % Actions.Length),
        Gen.Int[-3, 12],
        Gen.Int[0, Choices.Length + 3].Array[3],
        (id, action, updatedAt, values) => new RowAction(id, action, updatedAt, values));

    public override string ToString() => $"{Actions[Action]} {Id} at {UpdatedAt}: {string.Join(' ', Values)}";
}

/// <summary>Changes in the order of publishing, a second apart, and the rows that they must produce.</summary>
internal sealed record History(RowAction[] Changes)
{
    private static readonly string[] Fields = ["a", "b", "c"];
    private static readonly DateTimeOffset Start = new(2026, 1, 5, 0, 0, 0, TimeSpan.Zero);

    public static Gen<History> Any { get; } = RowAction.Any.Array[1, 16].Select(changes => new History(changes));

    public static ModelSyncMessage Message(string klass, string action, string data, int second = 0)
    {
        var payload = $$"""{"data": {{data}}, "info": {"klass": "{{klass}}", "action": "{{action}}"} }""";
        return ModelSyncMessage.Read(JsonElement.Parse(payload), "plotwire").Message! with
        {
            Published = Start.AddSeconds(second),
        };
    }

    /// <summary>The rows of a dataset's CSV. A field that has no column is empty.</summary>
    public static string RowsIn(string csv)
    {
        var lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        return string.Join(" | ", lines.Skip(1).Select(cells => string.Join(
            ',', Fields.Prepend("id").Select(field => cells.ElementAtOrDefault(lines[0].IndexOf(field))))));
    }

    /// <summary>Each message one to three times, in any order.</summary>
    public ModelSyncMessage[] Arrivals(string klass, Random random)
    {
        var arrivals = Changes.Select((change, second) => MessageOf(change, klass, second))
            .SelectMany(message => Enumerable.Repeat(message, random.Next(1, 4)))
            .ToArray();
        random.Shuffle(arrivals);
        return arrivals;
    }

    /// <summary>The rows of a plain table after the changes are applied in their correct order.</summary>
    public string Expected()
    {
        var rows = new SortedDictionary<int, string[]>();
        var ordered = Changes.Index().OrderBy(
            change => (change.Item.UpdatedAt < 0 ? change.Index : change.Item.UpdatedAt, change.Item.Action));
        foreach (var (_, change) in ordered)
        {
            rows.TryAdd(change.Id, ["", "", ""]);
            foreach (var (field, choice) in change.Values.Index().Where(value => value.Item < RowAction.Choices.Length))
            {
                rows[change.Id][field] = RowAction.Choices[choice].Cell;
            }

            if (RowAction.Actions[change.Action] == "destroy")
            {
                rows.Remove(change.Id);
            }
        }

        return string.Join(" | ", rows.Select(row => $"{row.Key},{string.Join(',', row.Value)}"));
    }

    public override string ToString() => string.Join("; ", Changes.AsEnumerable());

    private static ModelSyncMessage MessageOf(RowAction change, string klass, int second)
    {
        var time = Start.AddSeconds(change.UpdatedAt).ToOffset(TimeSpan.FromHours(second % 3));
        string[] fields =
        [
            second % 2 == 0 ? $"\"id\": {change.Id}" : $"\"id\": \"{change.Id}\"",
            .. change.Values.Index().Where(value => value.Item < RowAction.Choices.Length)
                .Select(value => $"\"{Fields[value.Index]}\": {RowAction.Choices[value.Item].Json}"),
            .. change.UpdatedAt < 0
                ? []
                : new[] { $"\"updated_at\": \"{time.ToString("O", CultureInfo.InvariantCulture)}\"" },
        ];
        return Message(klass, RowAction.Actions[change.Action], $"{{{string.Join(", ", fields)}}}", second);
    }
}
