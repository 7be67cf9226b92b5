using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Plotwire.Core.Contract;

/// <summary>How a file was read. It has the fields of the reader's <c>ReadReport</c>, each of them optional.</summary>
internal record FileReport
{
    [AllowedValues("table", "text", "other")]
    public string? Kind { get; init; }

    [Description("Such as csv, jsonl, xlsx or ods.")]
    public string? Format { get; init; }

    [AllowedValues("gzip", "zip")]
    public string? Compression { get; init; }

    public string? Encoding { get; init; }

    public string? Separator { get; init; }

    public int? HeaderLine { get; init; }

    public string? Sheet { get; init; }

    public string? JsonPath { get; init; }

    public int? Rows { get; init; }

    public IReadOnlyList<ColumnResponse>? Columns { get; init; }

    [Description("The chart that a job with no options gets, and why.")]
    public string? ChartReason { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }

    [Description("The first 20 rows that could not be read whole.")]
    public IReadOnlyList<BadRowResponse>? BadRows { get; init; }

    public int? BadRowCount { get; init; }

    [Description("The size of a text that is not a table.")]
    public TextCountsResponse? Text { get; init; }
}

internal sealed record ColumnResponse(
    string Name,
    [AllowedValues("number", "time", "text")] string Type,
    [Description("How the values were written.")] string? Format,
    [Description("What the column means to a chart, such as time, measure, category or close.")] string? Role,
    [Description("The number of rows without a value.")] int Missing,
    [Description("The unit of all values, such as $ or duration.")] string? Unit);

internal sealed record BadRowResponse(int Line, string? Column, string Value, string Reason);

internal sealed record TextCountsResponse(long Lines, long Words, long Characters);
