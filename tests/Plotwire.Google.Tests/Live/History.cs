using System.Globalization;
using System.Text.Json;
using CsCheck;
using Plotwire.Datasets.Live;

namespace Plotwire.Google.Tests.Live;

/// <summary>
/// One thing that an application did to a row. Its times are seconds, few enough that many are equal.
/// </summary>
/// <param name="Id">The row.</param>
/// <param name="Action">A place in <see cref="Actions"/>.</param>
/// <param name="UpdatedAt">Negative leaves it out.</param>
/// <param name="Values">For each field, a place in <see cref="Choices"/>, or past them to leave the field out.</param>
internal sealed record Deed(int Id, int Action, int UpdatedAt, int[] Values)
{
    public static string[] Actions { get; } = ["create", "update", "destroy"];

    /// <summary>As they are sent, and as they read in a column of text.</summary>
    public static (string Json, string Cell)[] Choices { get; } =
    [
        ("null", ""), ("1", "1"), ("\"2.5\"", "2.5"), ("\"n/a\"", "n/a"), ("\"2026-01-05\"", "2026-01-05"),
        ("[1]", "[1]"),
    ];

    public static Gen<Deed> Any { get; } = Gen.Select(
        Gen.Int[8, 11],
        Gen.Int[0, 4].Select(number => number % Actions.Length),
        Gen.Int[-3, 12],
        Gen.Int[0, Choices.Length + 3].Array[3],
        (id, action, updatedAt, values) => new Deed(id, action, updatedAt, values));

    public override string ToString() => $"{Actions[Action]} {Id} at {UpdatedAt}: {string.Join(' ', Values)}";
}

/// <summary>
/// Deeds in the order in which they were published, a second apart, and the rows that they must end in.
/// </summary>
internal sealed record History(Deed[] Deeds)
{
    private static readonly string[] Fields = ["a", "b", "c"];
    private static readonly DateTimeOffset Start = new(2026, 1, 5, 0, 0, 0, TimeSpan.Zero);

    public static Gen<History> Any { get; } = Deed.Any.Array[1, 16].Select(deeds => new History(deeds));

    public static ModelSyncMessage Message(string klass, string action, string data, int second = 0)
    {
        var payload = $$"""{"data": {{data}}, "info": {"klass": "{{klass}}", "action": "{{action}}"} }""";
        return ModelSyncMessage.Read(JsonElement.Parse(payload), "plotwire").Message! with
        {
            Published = Start.AddSeconds(second),
        };
    }

    /// <summary>The rows of a dataset's CSV, whichever of the fields it has columns for.</summary>
    public static string RowsIn(string csv)
    {
        var lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        return string.Join(" | ", lines.Skip(1).Select(cells => string.Join(
            ',', Fields.Prepend("id").Select(field => cells.ElementAtOrDefault(lines[0].IndexOf(field))))));
    }

    /// <summary>Each message one to three times, in any order.</summary>
    public ModelSyncMessage[] Arrivals(string klass, Random random)
    {
        var arrivals = Deeds.Select((deed, second) => MessageOf(deed, klass, second))
            .SelectMany(message => Enumerable.Repeat(message, random.Next(1, 4)))
            .ToArray();
        random.Shuffle(arrivals);
        return arrivals;
    }

    /// <summary>What a plain table holds after the deeds are done to it in their proper order.</summary>
    public string Expected()
    {
        var rows = new SortedDictionary<int, string[]>();
        var ordered = Deeds.Index().OrderBy(
            deed => (deed.Item.UpdatedAt < 0 ? deed.Index : deed.Item.UpdatedAt, deed.Item.Action));
        foreach (var (_, deed) in ordered)
        {
            rows.TryAdd(deed.Id, ["", "", ""]);
            foreach (var (field, choice) in deed.Values.Index().Where(value => value.Item < Deed.Choices.Length))
            {
                rows[deed.Id][field] = Deed.Choices[choice].Cell;
            }

            if (Deed.Actions[deed.Action] == "destroy")
            {
                rows.Remove(deed.Id);
            }
        }

        return string.Join(" | ", rows.Select(row => $"{row.Key},{string.Join(',', row.Value)}"));
    }

    public override string ToString() => string.Join("; ", Deeds.AsEnumerable());

    private static ModelSyncMessage MessageOf(Deed deed, string klass, int second)
    {
        var time = Start.AddSeconds(deed.UpdatedAt).ToOffset(TimeSpan.FromHours(second % 3));
        string[] fields =
        [
            second % 2 == 0 ? $"\"id\": {deed.Id}" : $"\"id\": \"{deed.Id}\"",
            .. deed.Values.Index().Where(value => value.Item < Deed.Choices.Length)
                .Select(value => $"\"{Fields[value.Index]}\": {Deed.Choices[value.Item].Json}"),
            .. deed.UpdatedAt < 0
                ? []
                : new[] { $"\"updated_at\": \"{time.ToString("O", CultureInfo.InvariantCulture)}\"" },
        ];
        return Message(klass, Deed.Actions[deed.Action], $"{{{string.Join(", ", fields)}}}", second);
    }
}
