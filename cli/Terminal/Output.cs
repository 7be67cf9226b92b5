using System.Globalization;
using System.Text.Encodings.Web;
using Plotwire.Functions.Api.Contract;
using Spectre.Console;

namespace Plotwire.Cli.Terminal;

/// <summary>Results go to standard output, and everything else to standard error.</summary>
internal static class Output
{
    private static readonly JsonWriterOptions Indented = new()
    {
        Indented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Line(string text = "") => Console.Out.WriteLine(Excerpt.Printable(text));

    public static void Note(string text)
    {
        foreach (var line in text.Split(Environment.NewLine))
        {
            if (ProgressDisplay.Screen is { } screen)
            {
                screen.WriteLine(Excerpt.Printable(line));
            }
            else
            {
                Console.Error.WriteLine(Excerpt.Printable(line));
            }
        }
    }

    public static void Warnings(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Note($"warning: {warning}");
        }
    }

    /// <summary>Prints one of the records of <see cref="ApiContract"/>.</summary>
    public static void Json(object record) => Write(ToJson(record).WriteTo);

    /// <summary>A record's fields under their JSON names, as text. Null fields are left out.</summary>
    public static IEnumerable<(string Name, string Value)> FieldsOf(object record) => ToJson(record).EnumerateObject()
        .Where(field => field.Value.ValueKind != JsonValueKind.Null)
        .Select(field => (field.Name, field.Value.ToString()));

    /// <summary>Prints a line for each of these properties that has a value.</summary>
    public static void Properties(object record, params string[] properties)
    {
        var fields = FieldsOf(record).ToDictionary();
        foreach (var name in properties.Select(JsonNameOf).Where(fields.ContainsKey))
        {
            Line($"  {name}: {(fields[name] == "\t" ? "tab" : fields[name])}");
        }
    }

    /// <summary>A time as JSON has it.</summary>
    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>Prints one JSON object.</summary>
    public static void Fields(Action<Utf8JsonWriter> writeFields) => Write(json =>
    {
        json.WriteStartObject();
        writeFields(json);
        json.WriteEndObject();
    });

    /// <summary>Prints aligned columns. Nothing is wrapped or cut, so a line can be copied, or piped to grep.</summary>
    public static void Table(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<string>> rows)
    {
        List<IReadOnlyList<string>> lines = [headings, .. rows];
        var widths = headings.Select((_, column) => lines.Max(line => line[column].GetCellWidth())).ToList();
        foreach (var line in lines)
        {
            var cells = line.Select((cell, column) => cell + new string(' ', widths[column] - cell.GetCellWidth()));
            Line(string.Join("  ", cells).TrimEnd());
        }
    }

    /// <summary>Prints a list of records: as JSON, or these properties of each as a table.</summary>
    public static void Items(IReadOnlyList<object> items, bool asJson, params string[] properties)
    {
        var names = Array.ConvertAll(properties, JsonNameOf);
        if (asJson)
        {
            Write(json =>
            {
                json.WriteStartArray();
                items.ToList().ForEach(item => ToJson(item).WriteTo(json));
                json.WriteEndArray();
            });
        }
        else if (items.Count == 0)
        {
            Note("There are none.");
        }
        else
        {
            Table(
                Array.ConvertAll(names, name => name.ToUpperInvariant()),
                items.Select(item => FieldsOf(item).ToDictionary())
                    .Select(fields => Array.ConvertAll(names, name => fields.GetValueOrDefault(name, "-"))));
        }
    }

    private static string JsonNameOf(string property) => JsonNamingPolicy.SnakeCaseLower.ConvertName(property);

    private static JsonElement ToJson(object record) => JsonElement.Parse(
        PlainJson.Serialize(record, ApiContract.Default.GetTypeInfo(record.GetType())!).Span,
        new JsonDocumentOptions { MaxDepth = ApiContract.Default.Options.MaxDepth });

    private static void Write(Action<Utf8JsonWriter> write)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, Indented))
        {
            write(json);
        }

        output.WriteByte((byte)'\n');
    }
}
