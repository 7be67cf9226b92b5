using System.Text.Json;

namespace Plotwire.Data.Tests;

public class UnitTests
{
    [Theory]
    [InlineData("$1.50|-$2|N/A|($3)", "$", "")]
    [InlineData("1,50 €|2,00 €", "", " €")]
    [InlineData("USD 5|USD 7", "USD ", "")]
    [InlineData("5 USD|7 USD", "", " USD")]
    [InlineData("10%|0|12.5 %", "", "%")]
    [InlineData("12 kg|13kg", "", " kg")]
    [InlineData("$1.5m|$2.5bn", "$", "")]
    public async Task A_unit_that_every_value_has_is_the_unit_of_the_column(string cells, string prefix, string suffix)
    {
        var result = await Files.ReadAsync(Files.Column("x", cells));

        Assert.Equal(new ColumnUnit(prefix, suffix), UnitOf(result.Table!));
        Assert.Empty(result.Report.Warnings);
    }

    [Theory]
    [InlineData("1|2")]
    [InlineData("$10|20|30")]
    [InlineData("1.5m|2.5bn")]
    public async Task Other_columns_have_no_unit(string cells) =>
        Assert.Null(UnitOf(await Files.TableAsync(Files.Column("x", cells))));

    [Theory]
    [InlineData("$1|€2", "mixes $ and €")]
    [InlineData("$1|2%", "mixes $ and %")]
    [InlineData("1,200.5|2%", "mixes % and numbers without a unit")]
    [InlineData("1 kg|2 lb", "mixes kg and lb, so it was read as text")]
    public async Task Different_units_in_one_column_get_a_warning(string cells, string warning)
    {
        var result = await Files.ReadAsync(Files.Column("x", cells));

        Assert.Contains(warning, Assert.Single(result.Report.Warnings));
        Assert.Equal(
            warning.EndsWith("text", StringComparison.Ordinal) ? null : "mixed", result.Report.Columns[^1].Unit);
    }

    [Fact]
    public void Inline_data_has_units_too() =>
        Assert.Equal(ColumnUnit.Percent, UnitOf(TableJson.Read(JsonElement.Parse("""{"x": ["5%", "6%"]}""")).Table!));

    [Theory]
    [InlineData("$1", "$2", "$")]
    [InlineData("$1", "", "$")]
    [InlineData("", "$2", "$")]
    [InlineData("$1", "€2", null)]
    [InlineData("$1", "2", null)]
    public async Task A_merge_keeps_the_unit_unless_the_tables_disagree(string older, string newer, string? unit)
    {
        var merged = TableMerge.ByTime(
            await Files.TableAsync($"day,n,x\n2024-01-01,1,{older}"),
            await Files.TableAsync($"day,n,x\n2024-01-02,2,{newer}"));

        Assert.Equal(unit, UnitOf(merged)?.Name);
    }

    [Fact]
    public async Task Units_are_stored()
    {
        ColumnUnit?[] units = [null, ColumnUnit.Duration, new("$", " kg")];
        using var stored = new MemoryStream();

        await ParquetTable.WriteAsync(
            new Table(units.Select(unit => new NumberColumn("x", new double[1]) { Unit = unit })), stored);
        stored.Position = 0;
        var table = await ParquetTable.ReadAsync(stored);

        Assert.Equal(units, table.Columns.Cast<NumberColumn>().Select(column => column.Unit));
    }

    private static ColumnUnit? UnitOf(Table table) => Assert.IsType<NumberColumn>(table.Columns[^1]).Unit;
}
