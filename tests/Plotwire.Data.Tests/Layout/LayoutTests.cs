namespace Plotwire.Data.Tests;

public class LayoutTests
{
    private const string Header = "day,rain,wind\n";
    private const string Rows = "2024-01-01,1.5,3\n2024-01-02,0,4\n2024-01-03,2.5,5";

    [Theory]
    [InlineData("Weather report\n\n" + Header + Rows, 3)]
    [InlineData("Weather report,,\n,,\n" + Header + Rows, 3)]
    [InlineData("# Exported: 2024-01-04\n# Station: North, upper\n" + Header + Rows, 3)]
    [InlineData("Station:,North,\nFrom:,2024-01-01,\nHeight:,12,\n" + Header + Rows, 4)]
    [InlineData("lat,lon,height,zone,code\n52.5,13.4,38,GMT,1\n\n" + Header + Rows, 4)]
    [InlineData(",Measured,\n" + Header + Rows, 2)]
    [InlineData(Header + ",mm,m/s\n" + Rows, 1)]
    [InlineData(Header + "yyyy-mm-dd,mm,m/s\n" + Rows, 1)]
    [InlineData(Header + "Decimals,1,\nUnit,mm,\n" + Rows, 1)]
    [InlineData("# " + Header + Rows, 1)]
    [InlineData("```csv\n" + Header + Rows + "\n```", 2)]
    [InlineData(Header + Rows + "\n,,\n\n,,\n", 1)]
    [InlineData(Header + Rows + "\nTotal,4,12", 1)]
    [InlineData(Header + Rows + "\n\nSource: the office, 2024\nAll rights reserved", 1)]
    [InlineData(Header + "2024-01-01,1.5,3\n" + Header + "2024-01-02,0,4\n \n2024-01-03,2.5,5", 1)]
    [InlineData("," + Header + "0,2024-01-01,1.5,3\n1,2024-01-02,0,4\n2,2024-01-03,2.5,5", 1)]
    [InlineData(Header + "1,2024-01-01,1.5,3\n2,2024-01-02,0,4\n3,2024-01-03,2.5,5", 1)]
    [InlineData("day,rain,wind,\n2024-01-01,1.5,3,\n2024-01-02,0,4,\n2024-01-03,2.5,5,", 1)]
    [InlineData(Header + "2024-01-01,1.5,3,\n2024-01-02,0,4,\n2024-01-03,2.5,5,", 1)]
    public async Task The_table_is_found_between_titles_and_footers(string file, int headerLine)
    {
        var result = await Files.ReadAsync(file);

        Assert.Equal(Header + Rows, await result.CleanAsync());
        Assert.Equal((headerLine, 0), (result.Report.HeaderLine, result.Report.BadRowCount));
    }

    [Theory]
    [InlineData("Ann,1\nBob,2\nCy,3", "column_1,column_2", 3)]
    [InlineData("2024-01-01,1\n2024-01-02,2", "time,column_2", 2)]
    [InlineData("Ann,1901,1920\nBob,1850,1930", "column_1,column_2,column_3", 2)]
    [InlineData("2024-01-01,1,2\n2024-01-02,x,y\n2024-01-03,3,4\n2024-01-04,5,6", "time,column_2,column_3", 4)]
    [InlineData("name,age\r\r\nAnn,31\r\r\nBob,unknown\r\r\nCy,3", "name,age", 3)]
    [InlineData("name,city\nAnn,Oslo\nBob,Rome", "name,city", 2)]
    [InlineData("Staff\nname,city\nAnn,Oslo\nBob,", "name,city", 2)]
    [InlineData("Details,Values\nname,score\nAnn,1\nBob,2", "name,score", 2)]
    [InlineData("Country,2019,2020\nPeru,31,32\nChad,15,16", "Country,2019,2020", 2)]
    [InlineData("Place,1/22/20,1/23/20\nPeru,0,1\nChad,2,3", "Place,1/22/20,1/23/20", 2)]
    [InlineData(",0,1\n0,1.5,2\n1,3,4", "0,1", 2)]
    [InlineData(",size\nsmall,1\nlarge,2", "index,size", 2)]
    [InlineData("x,x,X,\n1,2,3,4", "x,x_2,X_3,column_4", 1)]
    [InlineData("\"Net\nsales\",  cost \n1,2", "Net sales,cost", 1)]
    [InlineData(",North,,South,\nyear,in,out,in,out\n2020,1,2,3,4", "year,North in,North out,South in,South out", 1)]
    [InlineData("name,note\nAnn,\nBob,", "name,note", 2)]
    public async Task Every_column_gets_a_unique_name(string file, string names, int rows)
    {
        var table = await Files.TableAsync(file);

        Assert.Equal((names, rows), (string.Join(',', table.Columns.Select(column => column.Name)), table.RowCount));
    }

    [Fact]
    public async Task Rows_left_out_below_the_data_get_a_warning() =>
        Assert.Equal(
            ["Left out 1 row below the data, from line 5: 'Total,4,12'."],
            (await Files.ReadAsync(Header + Rows + "\nTotal,4,12")).Report.Warnings);

    [Fact]
    public async Task Data_left_out_above_the_header_gets_a_warning() =>
        Assert.StartsWith(
            "Left out 2 rows above the table",
            Assert.Single((await Files.ReadAsync("a,b\n1,2\n\nc,d,e\n1,2,3\n4,5,6")).Report.Warnings));

    [Theory]
    [InlineData("a,b\nc,d", "header=none", "column_1,column_2\na,b\nc,d")]
    [InlineData("a,b\n1,2\n3,4", "header=2", "1,2\n3,4")]
    [InlineData("1,2\n3,4", "columns=x,y", "x,y\n1,2\n3,4")]
    [InlineData("a,b\n1,2", "columns=y=B", "a,y\n1,2")]
    [InlineData("a,b\n1.50,1.50", "text_columns=a", "a,b\n1.50,1.5")]
    [InlineData("a:b\n1:2", "separator=:", "a,b\n1,2")]
    public async Task An_override_replaces_the_inference(string file, string setting, string expected) =>
        Assert.Equal(expected, await Files.CleanAsync(file, options: Files.With(setting)));

    [Theory]
    [InlineData("date_order=sideways")]
    [InlineData("decimal=dash")]
    [InlineData("encoding=klingon")]
    [InlineData("separator=ab")]
    [InlineData("header=-1")]
    [InlineData("header=9")]
    [InlineData("columns=x=nowhere")]
    [InlineData("columns=x,y,z")]
    [InlineData("text_columns=nowhere")]
    public async Task An_invalid_override_is_rejected_and_the_error_names_it(string setting)
    {
        var error =
            await Assert.ThrowsAsync<TableException>(() => Files.ReadAsync("a,b\n1,2", options: Files.With(setting)));

        Assert.Equal(("invalid_option", setting.Split('=')[0]), (error.Code, error.Field));
    }

    [Fact]
    public void Unknown_and_empty_overrides_are_ignored() =>
        Assert.Equal(new ReadOptions(), Files.With("callback_url=https://app.example", "decimal="));
}
