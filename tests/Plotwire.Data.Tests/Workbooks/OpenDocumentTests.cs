using System.IO.Compression;

namespace Plotwire.Data.Tests;

public sealed class OpenDocumentTests
{
    private const string Header = """
        <t:table-row><t:table-cell><x:p>a</x:p></t:table-cell><t:table-cell><x:p>b</x:p></t:table-cell></t:table-row>
        """;

    [Fact]
    public async Task A_spreadsheet_from_another_writer_is_read()
    {
        var result = await Files.ReadAsync(Files.Fixture("Workbooks/prices.ods"), "prices.ods");

        Assert.Equal("ods", result.Report.Format);
        Assert.EndsWith("\n2024-03-22,10.5,11.25,10.0,11.125,1200", await result.CleanAsync());
    }

    [Fact]
    public async Task Repeated_cells_are_expanded_and_trailing_empty_rows_are_not()
    {
        var result = await ReadAsync("""
            <t:table-row t:number-rows-repeated="2">
              <t:table-cell t:number-columns-repeated="2" o:value-type="float" o:value="1.5"><x:p>2</x:p></t:table-cell>
              <t:table-cell t:number-columns-repeated="16382"/>
            </t:table-row>
            <t:table-row t:number-rows-repeated="1048573">
              <t:table-cell t:number-columns-repeated="16384"/>
            </t:table-row>
            """);

        Assert.Equal("a,b\n1.5,1.5\n1.5,1.5", await result.CleanAsync());
    }

    [Fact]
    public async Task A_cell_gives_its_text_without_its_comment_and_its_value_with_its_currency()
    {
        var result = await ReadAsync("""
            <t:table-row-group><t:table-row>
              <t:table-cell><o:annotation><x:p>Ask</x:p></o:annotation><x:p>New<x:s/><x:span>York</x:span></x:p>
              </t:table-cell>
              <t:table-cell o:value-type="currency" o:currency="EUR" o:value="4"/>
            </t:table-row></t:table-row-group>
            """);

        Assert.Equal("a,b\nNew York,4", await result.CleanAsync());
        Assert.Equal("EUR", result.Report.Columns[1].Unit);
    }

    [Fact]
    public async Task A_row_that_is_repeated_past_the_limit_is_refused()
    {
        var fault = await Assert.ThrowsAsync<TableException>(() => ReadAsync(
            """<t:table-row t:number-rows-repeated="2000000000"><t:table-cell><x:p>c</x:p></t:table-cell>"""
                + "</t:table-row>",
            new ReadOptions { MaxRows = 1000 }));

        Assert.Equal("limit_exceeded", fault.Code);
    }

    private static Task<ReadResult> ReadAsync(string rows, ReadOptions? options = null)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        using (var content = new StreamWriter(archive.CreateEntry("content.xml").Open()))
        {
            content.Write($"""
                <o:document-content
                  xmlns:o="{OdsWorkbookReader.Office}" xmlns:t="{OdsWorkbookReader.Tables}"
                  xmlns:x="{OdsWorkbookReader.Texts}">
                <o:body><o:spreadsheet><t:table t:name="One">{Header}{rows}</t:table></o:spreadsheet></o:body>
                </o:document-content>
                """);
        }

        return Files.ReadAsync(bytes.ToArray(), "book.ods", options);
    }
}
