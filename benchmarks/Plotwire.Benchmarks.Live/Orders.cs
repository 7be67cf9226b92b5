using System.Text;

namespace Plotwire.Benchmarks;

/// <summary>A shop's orders over a year, with seven fields, as an export and as Rails would publish them.</summary>
internal sealed class Orders(string klass, int rows)
{
    private static readonly string[] States = ["paid", "paid", "shipped", "open", "refunded"];
    private static readonly string[] Regions = ["Europe", "Americas", "Asia"];
    private static readonly DateTime Start = new(2025, 1, 6, 0, 0, 0, DateTimeKind.Utc);

    private readonly Random _random = new(1);
    private int _changes;

    public string Export()
    {
        var csv = new StringBuilder("id,state,region,email,total,created_at,updated_at\n");
        for (var id = 1; id <= rows; id++)
        {
            var (state, region, email, total, created) = FieldsOf(id);
            csv.Append(FormattableString.Invariant($"{id},{state},{region},{email},{total},{created},{created}\n"));
        }

        return csv.ToString();
    }

    /// <summary>An update of any row, with every field.</summary>
    public string NextChange()
    {
        var id = _random.Next(1, rows + 1);
        var (state, region, email, total, created) = FieldsOf(id);
        return $$"""
            {"data": {"id": {{id}}, "state": "{{state}}", "region": "{{region}}", "email": "{{email}}",
                      "total": "{{total}}", "created_at": "{{created}}",
                      "updated_at": "{{FormatTime(Start.AddYears(1).AddMilliseconds(++_changes))}}"},
             "info": {"klass": "{{klass}}", "action": "update"},
             "headers": {"app_key": "shop", "ordering_key": "{{klass}}/{{id}}"} }
            """;
    }

    private static string FormatTime(DateTime time) => FormattableString.Invariant($"{time:yyyy-MM-ddTHH:mm:ss.fff}Z");

    private (string State, string Region, string Email, string Total, string Created) FieldsOf(int id) => (
        States[_random.Next(States.Length)],
        Regions[id % Regions.Length],
        $"buyer{id / 3}@example.com",
        FormattableString.Invariant($"{_random.Next(500, 20_000) / 100m}"),
        FormatTime(Start.AddDays(364.0 * (id - 1) / rows)));
}
