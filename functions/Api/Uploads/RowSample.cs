using System.Globalization;
using System.Text;
using Plotwire.Core.Contract;
using Plotwire.Data;

namespace Plotwire.Functions.Api.Uploads;

/// <summary>The first rows of a table, in the form of a job's <c>data</c>.</summary>
internal sealed record RowSample(int Rows)
{
    public const string Name = "sample";
    public const string Description = "How many of the first rows to return.";

    // Rows beyond this size are omitted, even if more were requested.
    private const int MaxBytes = 4 << 20;

    public static RowSample? FromQuery(ApiRequest request) => request.Query(Name) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var rows) && rows >= 0 =>
            new RowSample(rows),
        _ => throw ApiException.Invalid(Name, "a number of rows"),
    };

    public RawJson Of(Table? table) => new(Encoding.UTF8.GetString(PlainJson.Write(json =>
    {
        json.WriteStartArray();
        for (var row = 0; row < Math.Min(Rows, table?.RowCount ?? 0); row++)
        {
            if (json.BytesCommitted + json.BytesPending < MaxBytes)
            {
                TableJson.WriteRow(json, table!, row);
            }
        }

        json.WriteEndArray();
    }).Span));
}
