using System.Globalization;
using System.Text.Json;
using Plotwire.Core.Documents;
using Plotwire.Data;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Uploads;

/// <summary>The first rows of a table, in the form of a job's <c>data</c>.</summary>
internal sealed record RowSample(int Rows)
{
    public const string Name = "sample";

    // Past this, rows are left out, however many were asked for.
    private const int MostBytes = 4 << 20;

    public static RowSample? AskedIn(ApiRequest request) => request.Query(Name) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var rows) && rows >= 0 => new RowSample(rows),
        _ => throw ApiException.Invalid(Name, "a number of rows"),
    };

    public void Write(Utf8JsonWriter json, Table? table) => json.WriteArray(
        Name,
        Enumerable.Range(0, Math.Min(Rows, table?.RowCount ?? 0))
            .TakeWhile(_ => json.BytesCommitted + json.BytesPending < MostBytes),
        row => TableJson.WriteRow(json, table!, row));
}
