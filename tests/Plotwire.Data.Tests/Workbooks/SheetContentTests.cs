namespace Plotwire.Data.Tests;

public sealed class SheetContentTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string Rows = """
        <row><c t="str"><v>town</v></c><c t="str"><v>people</v></c></row>
        <row><c t="str"><v>Ash</v></c><c t="s"><v>0</v></c></row>
        <row><c t="str"><v>Elm</v></c><c><v>2100</v></c></row>
        <row><c t="str"><v>Oak</v></c><c><v>1750</v></c></row>
        """;

    private const string Raised =
        """<si><r><t>1938</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>5</t></r></si>""";

    [Fact]
    public async Task A_raised_digit_is_a_footnote_mark_and_not_part_of_the_number() => Assert.Equal(
        "town,people\nAsh,1938\nElm,2100\nOak,1750",
        await (await Files.ReadAsync(Workbook("visible", Rows, Raised), "a.xlsx")).CleanAsync());

    [Fact]
    public async Task A_hidden_sheet_is_read_with_a_warning_if_the_visible_sheets_are_empty()
    {
        var result = await Files.ReadAsync(Workbook("hidden", Rows, "<si><t>7</t></si>"), "a.xlsx");

        Assert.Equal(("data", 3), (result.Report.Sheet, result.Report.Rows));
        Assert.Contains("Read the hidden sheet 'data'", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public async Task A_damaged_workbook_is_refused_without_the_words_of_a_library()
    {
        var error = await Assert.ThrowsAsync<TableException>(
            () => Files.ReadAsync(Workbook("visible", "<row><c></row>", Raised), "a.xlsx"));

        Assert.StartsWith("The xlsx file is damaged. Its XML is broken on line 1, column ", error.Message);
    }

    private static byte[] Workbook(string state, string rows, string strings) => CompressionTests.Zip(
        ("[Content_Types].xml", "<Types/>"),
        ("xl/workbook.xml", $"""
            <workbook xmlns="{Main}" xmlns:r="{Links}"><sheets>
            <sheet name="cover" sheetId="1" r:id="a"/><sheet name="data" sheetId="2" r:id="b" state="{state}"/>
            </sheets></workbook>
            """),
        ("xl/_rels/workbook.xml.rels", $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
            <Relationship Id="a" Type="{Links}/worksheet" Target="worksheets/sheet1.xml"/>
            <Relationship Id="b" Type="{Links}/worksheet" Target="worksheets/sheet2.xml"/>
            <Relationship Id="c" Type="{Links}/sharedStrings" Target="sharedStrings.xml"/></Relationships>
            """),
        ("xl/sharedStrings.xml", $"""<sst xmlns="{Main}">{strings}</sst>"""),
        ("xl/worksheets/sheet1.xml", $"""<worksheet xmlns="{Main}"><sheetData/></worksheet>"""),
        ("xl/worksheets/sheet2.xml", $"""<worksheet xmlns="{Main}"><sheetData>{rows}</sheetData></worksheet>"""));
}
