using System.Globalization;
using CsCheck;

namespace Plotwire.Data.Tests;

public class PlainDecimalTests
{
    [Fact]
    public void A_packed_number_equals_double_Parse_and_formats_back_to_its_text() =>
        Gen.Select(Gen.Long, Gen.Int[0, 63], Gen.Int[0, 18]).Sample(
            (digits, shift, scale) =>
            {
                var text = ((digits / 2 >> shift) / (decimal)Math.Pow(10, scale))
                    .ToString(CultureInfo.InvariantCulture);
                var cell = PlainDecimal.Pack(text);

                Assert.Equal(double.Parse(text), cell.Number);
                Assert.Equal(text, PlainDecimal.Format(cell, new char[ValueText.MaxLength]).ToString());
            },
            seed: AnyTable.Seed, iter: 20_000, threads: 1);

    [Fact]
    public void Any_cell_returns_its_original_text() =>
        Gen.OneOf(Gen.Char["0123456789-.,"].Array[1, 22], Gen.Char["01-:TZé"].Array[1, 20]).Sample(
            letters =>
            {
                var column = new CellColumn();
                column.Set(0, letters);

                Assert.Equal(new string(letters), column.TextOf(column[0]).ToString());
            },
            seed: AnyTable.Seed, iter: 5_000, threads: 1);

    [Fact]
    public void Any_double_is_written_so_that_it_reads_back_unchanged() =>
        Gen.Double.Where(double.IsFinite).Sample(
            value => Assert.Equal(value, double.Parse(ValueText.Number(value, new char[ValueText.MaxLength]))),
            seed: AnyTable.Seed, iter: 5_000, threads: 1);
}
