using System.CommandLine;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using Plotwire.Cli.Client;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;
using Plotwire.Input;

namespace Plotwire.Cli.Commands;

internal sealed class ModelsCommand : ClientCommand
{
    private const int MessagesPerRequest = 500;

    private static readonly string[] Columns =
    [
        nameof(ModelResponse.Klass), nameof(ModelResponse.Dataset), nameof(ModelResponse.Key),
        nameof(ModelResponse.Live),
    ];

    private readonly Argument<string> _klass = new("KLASS") { Description = "The model, as its messages name it." };

    private readonly Argument<string> _file = new("FILE")
    {
        Description = "Messages as JSON: one, a list, or one on each line. - is standard input.",
    };

    private readonly Option<string?> _dataset = new("--dataset") { Description = "The dataset's name." };

    private readonly Option<string?> _keyFields = new("--key-fields")
    {
        Description = "The fields that identify a row, such as shop_id,sku. Default: id.",
    };

    private readonly Option<string[]> _rename = new("--rename")
    {
        Description = "A field's name in the dataset. May be repeated.",
        HelpName = "FIELD=COLUMN",
    };

    private readonly Option<string?> _fields = new("--fields")
    {
        Description = "The fields to keep, such as state,total. Default: all.",
    };

    public ModelsCommand()
        : base(
            "models",
            "Set how an application's models become live datasets, and send changes.\n"
            + "Example: plotwire models set Order --dataset orders --fields state,total,created_at")
    {
        WithAction(this, ListAsync);
        Add(WithAction(Subcommand("list", "List the models.", "--json"), ListAsync));
        Add(WithAction(Subcommand("show", "Print a model's settings.", "Order", _klass), ShowAsync));
        Add(WithAction(
            Subcommand(
                "set",
                "Change the settings that are given.",
                "Order --dataset orders --rename total_cents=total",
                [_klass, _dataset, _keyFields, _rename, _fields]),
            SetAsync));
        Add(WithAction(Subcommand("reset", "Restore a model's default settings.", "Order", _klass), ResetAsync));
        Add(WithAction(Subcommand("send", "Send creates, updates and destroys.", "changes.jsonl", _file), SendAsync));
    }

    private static JsonArray ListOf(string names) =>
        [.. names.Split(',', StringSplitOptions.TrimEntries).Select(name => (JsonNode)name)];

    private static async IAsyncEnumerable<JsonElement> MessagesIn(string path)
    {
        await using var file = FileArguments.Open(path);
        await foreach (var value in JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(file, topLevelValues: true))
        {
            JsonElement[] messages = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
            foreach (var message in messages)
            {
                yield return message;
            }
        }
    }

    private string PathOf(ParseResult parsed) => ApiClient.PathOf("models", parsed.GetRequiredValue(_klass));

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync<ModelResponse>("v1/models"), WantsJson(parsed), Columns);
        return CommandLine.Success;
    }

    private async Task<int> ShowAsync(ParseResult parsed, ApiClient api)
    {
        Output.Json(await api.GetAsync<ModelResponse>(PathOf(parsed)));
        return CommandLine.Success;
    }

    private async Task<int> SetAsync(ParseResult parsed, ApiClient api)
    {
        var klass = parsed.GetRequiredValue(_klass);
        var known = (await api.ListAsync<ModelResponse>("v1/models"))
            .Find(model => klass.Equals(model.Klass, StringComparison.OrdinalIgnoreCase));
        var settings = JsonSerializer.SerializeToNode(known, ApiContract.Default.ModelResponse!)?.AsObject() ?? [];
        if (parsed.GetValue(_dataset) is { } dataset)
        {
            settings["dataset"] = dataset;
        }

        foreach (var (name, option) in new[] { ("key", _keyFields), ("fields", _fields) })
        {
            if (parsed.GetValue(option) is { } names)
            {
                settings[name] = names.Length == 0 ? null : ListOf(names);
            }
        }

        foreach (var pair in parsed.GetValue(_rename) ?? [])
        {
            (settings["rename"] ??= new JsonObject())[pair.Split('=')[0]] = pair.Split('=', 2) is [_, var column]
                ? column is "" ? null : column
                : throw new UsageException($"--rename takes FIELD=COLUMN, not '{pair}'.");
        }

        using var body = new StringContent(settings.ToJsonString(), new MediaTypeHeaderValue("application/json"));
        Output.Json(await api.SendAsync<ModelResponse>(HttpMethod.Put, PathOf(parsed), body));
        return CommandLine.Success;
    }

    private async Task<int> ResetAsync(ParseResult parsed, ApiClient api)
    {
        await api.DeleteAsync(PathOf(parsed));
        return ReportDeletion(parsed, "klass", parsed.GetRequiredValue(_klass), "The model has the default settings.");
    }

    private async Task<int> SendAsync(ParseResult parsed, ApiClient api)
    {
        var path = parsed.GetRequiredValue(_file);
        var (applied, skipped) = (0, 0);
        try
        {
            await foreach (var messages in MessagesIn(path).Chunk(MessagesPerRequest))
            {
                var answer = await api.PostAsync<ChangeCountsResponse>(
                    "v1/changes", JsonSerializer.SerializeToUtf8Bytes(messages));
                applied += answer.Applied;
                skipped += answer.Skipped;
            }
        }
        catch (Exception fault) when (fault is JsonException or CommandException)
        {
            var done = applied + skipped == 0 ? "" : $", after its first {applied + skipped:N0} messages were sent";
            var cause = fault is JsonException broken
                ? $"The JSON is broken on line {broken.LineNumber + 1}: {JsonErrors.Explain(broken)}."
                : fault.Message;
            throw new CommandException($"{path}{done}: {cause}");
        }

        Output.Line(WantsJson(parsed)
            ? $$"""{"applied": {{applied}}, "skipped": {{skipped}}}"""
            : $"{applied:N0} applied, {skipped:N0} skipped");
        return CommandLine.Success;
    }
}
