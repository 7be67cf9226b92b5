using System.Text.Encodings.Web;
using System.Text.Json;
using Plotwire.Core.Naming;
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

    public static void Json(JsonElement value) => Json(value.WriteTo);

    /// <summary>Prints one JSON object.</summary>
    public static void Fields(Action<Utf8JsonWriter> writeFields) => Json(json =>
    {
        json.WriteStartObject();
        writeFields(json);
        json.WriteEndObject();
    });

    public static void Json(Action<Utf8JsonWriter> write)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, Indented))
        {
            write(json);
        }

        output.WriteByte((byte)'\n');
    }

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

    /// <summary>Prints the items of one of Api's lists: as they are, or these fields of each as a table.</summary>
    public static void Items(IReadOnlyList<JsonElement> items, bool asJson, params string[] fields)
    {
        if (asJson)
        {
            Json(json =>
            {
                json.WriteStartArray();
                items.ToList().ForEach(item => item.WriteTo(json));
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
                [.. fields.Select(field => field.ToUpperInvariant())],
                items.Select(item => Array.ConvertAll(fields, field => item.Text(field) ?? "-")));
        }
    }

    /// <summary>A field as text, or null if it is absent or null.</summary>
    public static string? Text(this JsonElement item, string field) =>
        item.TryGetProperty(field, out var value) && value.ValueKind != JsonValueKind.Null ? value.ToString() : null;

    public static IEnumerable<JsonElement> Each(this JsonElement item, string field) =>
        item.TryGetProperty(field, out var list) ? list.EnumerateArray() : [];
}
