namespace Plotwire.Data.Tests;

public class MergedCellTests
{
    private const string Expected = "team,year,n\na,1,10\na,2,20\nb,3,30";
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Workbook { get; } = CompressionTests.Zip(
        ("[Content_Types].xml", "<Types/>"),
        ("xl/workbook.xml", $"""
            <workbook xmlns="{Main}" xmlns:r="{Links}">
            <sheets><sheet name="a" sheetId="1" r:id="s"/></sheets></workbook>
            """),
        ("xl/_rels/workbook.xml.rels", $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
            <Relationship Id="s" Type="{Links}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>
            """),
        ("xl/worksheets/sheet1.xml", $"""
            <worksheet xmlns="{Main}"><sheetData>
            <row><c t="str"><v>team</v></c><c t="str"><v>year</v></c><c t="str"><v>n</v></c></row>
            <row><c t="str"><v>a</v></c><c><v>1</v></c><c><v>10</v></c></row>
            <row><c/><c><v>2</v></c><c><v>20</v></c></row>
            <row><c t="str"><v>b</v></c><c><v>3</v></c><c><v>30</v></c></row>
            </sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells></worksheet>
            """));

    [Fact]
    public async Task A_vertically_merged_label_applies_to_each_of_its_rows() =>
        Assert.Equal(Expected, await (await Files.ReadAsync(Workbook, "data.xlsx")).CleanAsync());

    [Fact]
    public async Task A_row_span_in_HTML_does_not_shift_the_cells_beside_it()
    {
        const string Html = """
            <table><tr><th>team<th>year<th>n
            <tr><td rowspan="2">a<td>1<td>10<tr><td>2<td>20<tr><td>b<td>3<td>30</table>
            """;

        Assert.Equal(Expected, await Files.CleanAsync(Html, "data.xls"));
    }

    [Fact]
    public async Task A_superscript_digit_is_not_part_of_the_number_before_it()
    {
        const string Html = "<table><tr><th>k<th>n<tr><td>a<td>10<sup>1</sup><tr><td>b<td>30</table>";

        Assert.Equal("k,n\na,10\nb,30", await Files.CleanAsync(Html, "data.xls"));
    }
}
