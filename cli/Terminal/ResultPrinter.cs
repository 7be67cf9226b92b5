using System.Text.Json;

namespace Plotwire.Cli.Terminal;

/// <summary>Jobs and receipts, told for a person.</summary>
internal static class ResultPrinter
{
    private static readonly string[] Decisions =
        ["format", "compression", "encoding", "separator", "header_line", "sheet", "json_path", "rows"];

    private static readonly string[] ColumnFields = ["name", "type", "role", "unit", "missing", "format"];

    /// <returns>The exit code that the job's status calls for.</returns>
    public static int Job(JsonElement job, bool asJson)
    {
        if (asJson)
        {
            Output.Json(job);
        }
        else
        {
            Output.Line($"Job {job.Text("job_id")} is {job.Text("status")}.");
            Fields(job, "chart_url", "error_code");
            foreach (var attempt in job.Each("attempts"))
            {
                var result = attempt.Text("error") ?? $"answered {attempt.Text("status")}";
                Output.Line($"  callback: {attempt.Text("time")}, {attempt.Text("duration_ms")} ms, {result}");
            }

            Output.Warnings(job.Each("warnings").Select(warning => warning.ToString()));
        }

        return ExitCodeOf(job);
    }

    /// <returns>The exit code that the receipt's status calls for.</returns>
    public static int Receipt(JsonElement receipt, bool asJson)
    {
        if (asJson)
        {
            Output.Json(receipt);
            return ExitCodeOf(receipt);
        }

        Output.Line($"{receipt.Text("file")} is {receipt.Text("status")}.");
        Fields(
            receipt,
            ["dataset", "job_id", "reason", "error_code", .. receipt.Text("kind") == "table" ? Decisions : []]);
        if (receipt.TryGetProperty("text", out var counts))
        {
            Fields(counts, "lines", "words", "characters");
        }

        if (receipt.Each("columns").ToList() is { Count: > 0 } columns)
        {
            Output.Line();
            Output.Items(columns, asJson: false, ColumnFields);
        }

        if (receipt.Text("chart_reason") is { } reason)
        {
            Output.Line();
            Output.Line($"Chart: {reason}");
        }

        ReadProblems(receipt);
        return ExitCodeOf(receipt);
    }

    /// <summary>Prints a receipt's warnings and bad rows.</summary>
    public static void ReadProblems(JsonElement receipt)
    {
        Output.Warnings(receipt.Each("warnings").Select(warning => warning.ToString()));
        Output.Warnings(receipt.Each("bad_rows").Select(row =>
        {
            var column = row.Text("column") is { } name ? $", column {name}" : "";
            return $"line {row.Text("line")}{column}, '{row.Text("value")}': {row.Text("reason")}";
        }));
    }

    private static void Fields(JsonElement item, params string[] names)
    {
        foreach (var name in names)
        {
            if (item.Text(name) is { } value)
            {
                Output.Line($"  {name}: {(value == "\t" ? "tab" : value)}");
            }
        }
    }

    private static int ExitCodeOf(JsonElement item)
    {
        if (item.Text("status") != "failed")
        {
            return CommandLine.Success;
        }

        Output.Note($"plotwire: {item.Text("error_message")}");
        return CommandLine.BadInput;
    }
}
