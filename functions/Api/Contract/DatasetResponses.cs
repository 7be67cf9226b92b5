using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Plotwire.Core.Contract;
using Plotwire.Data;
using Plotwire.Datasets;

namespace Plotwire.Functions.Api.Contract;

internal sealed record DatasetResponse(
    string Name,
    int Rows,
    IReadOnlyList<ColumnResponse> Columns,
    [Description("Whether the dataset follows the changes to a model.")] bool Live,
    [Description("The newest upload, unless the dataset is live.")] string? File,
    [Description("The model, if the dataset is live.")] string? Model,
    DateTimeOffset UpdatedAt,
    [Description("In a list: why a live dataset shows the row count of its last snapshot, and no columns.")]
    [AllowedValues(DatasetListing.TooLarge, DatasetListing.Unreadable)] string? Uncounted = null,
    [Description("With a sample: the chart that a job with no options gets, and why.")] string? ChartReason = null,
    [SchemaReference("Sample")] RawJson? Sample = null)
{
    public static DatasetResponse From(Dataset dataset) => new(
        dataset.Name,
        dataset.Rows,
        [.. dataset.Columns.Select(ColumnOf)],
        !dataset.HasFile,
        dataset.HasFile ? dataset.Newest.File : null,
        dataset.HasFile ? null : dataset.Model,
        dataset.Newest.Time);

    private static ColumnResponse ColumnOf(ColumnReport column) =>
        new(column.Name, column.Type, column.Format, column.Role, column.Missing, column.Unit);
}

internal sealed record InspectionResponse : FileReport
{
    [SchemaReference("Sample"), JsonPropertyOrder(1)]
    public RawJson? Sample { get; init; }

    public static InspectionResponse From(ReadReport report) => JsonSerializer
        .SerializeToElement(report, DatasetJson.Default.ReadReport)
        .Deserialize(ApiContract.Default.InspectionResponse)!;
}
