namespace Plotwire.WebConsole.Tests.Pages;

public sealed class DatasetTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    [Fact]
    public async Task A_file_is_uploaded_shown_downloaded_charted_and_deleted()
    {
        await OpenAsync("datasets");

        await ChooseFileAsync(
            "Upload a file", $"{Hostile.Markup}.csv", $"{Hostile.Long},n\n{Hostile.Markup},1\n=cmd(),2\nc,3\n");
        await Field("Name").FillAsync(Hostile.Name);
        await ConfirmAsync("Save");
        await Expect(Heading).ToHaveTextAsync(Hostile.Name);
        await Expect(Page.Locator("td.text")).ToHaveTextAsync([Hostile.Markup, "=cmd()", "c"]);
        await AuditAsync();
        Assert.Contains("'=cmd(),2", await DownloadAsync("Download CSV"));

        await Link("Chart it").ClickAsync();
        await ExpectImageAsync(Picture);
        await Link("Datasets").ClickAsync();
        await Link(Hostile.Name).ClickAsync();
        await Button("Delete").ClickAsync();
        await ConfirmAsync("Delete");
        await Expect(Main).ToContainTextAsync("No datasets yet");
        await Link("Studio").ClickAsync();
        await Expect(Main).ToContainTextAsync("Drop a file to chart it");
    }

    [Fact]
    public async Task Rows_that_could_not_be_read_are_listed()
    {
        var rows = Enumerable.Range(0, 100).Select(row => row is 5 or 9 ? $"{row},<b>{row}" : $"{row},{row}.5");
        await Api.UploadAsync("rough.csv", $"n,value\n{string.Join('\n', rows)}");
        await OpenAsync("datasets/rough");

        await Expect(Main).ToContainTextAsync("2 rows could not be read whole");
        await Page.GetByText("All of those rows").ClickAsync();

        await Expect(Page.Locator("details code")).ToHaveTextAsync(["<b>5", "<b>9"]);
    }

    [Fact]
    public async Task A_live_dataset_shows_its_rows()
    {
        var change =
            new { data = new { id = 7, note = Hostile.Markup }, info = new { klass = "Order", action = "create" } };
        (await Api.PostAsync("/v1/changes", Json(change))).Expect(200);
        await OpenAsync("datasets");

        await Link("Order").ClickAsync();

        await Expect(Main).ToContainTextAsync("1 row, 2 columns, synced from your application");
        await Expect(Page.Locator(".grid td")).ToContainTextAsync([Hostile.Markup]);
    }

    [Fact]
    public async Task An_upload_warns_before_it_replaces_a_dataset_and_says_why_it_failed()
    {
        await Api.UploadAsync("sales.csv", "day,n\n2025-01-01,1\n2025-01-02,2\n");
        await OpenAsync("datasets");
        await AuditAsync();

        await DropAsync("broken.zip", "PK\u0003\u0004\0\0\0\0");
        await Button("Save").ClickAsync();
        await Expect(Alert).ToContainTextAsync("zip");
        await Button("Cancel").ClickAsync();
        await DropAsync("sales.csv", "day,n\n2025-01-03,3\n");
        await Expect(Dialog).ToContainTextAsync("There is a dataset of this name already, with 2 rows, 2 columns.");
        await Field("Add the rows by time").CheckAsync();
        await ConfirmAsync("Save");

        await Expect(Main).ToContainTextAsync("3 rows, 2 columns");
    }

    [Fact]
    public async Task A_file_that_a_proxy_rejects_as_too_large_gets_advice_to_use_the_uploads_bucket()
    {
        const string Advice = "too large for one request. On Google Cloud, put a file of over 32 MiB into the uploads";
        await Page.RouteAsync(
            url => url.Contains("large.csv", StringComparison.Ordinal),
            route => route.FulfillAsync(
                new() { Status = 413, ContentType = "text/html", Body = "<h1>Request Entity Too Large</h1>" }));
        await OpenAsync("studio");

        await DropAsync("large.csv", Samples.Prices);
        await Expect(Alert).ToContainTextAsync(Advice);
        await Expect(Main).Not.ToContainTextAsync("Read it differently");

        await Link("Datasets").ClickAsync();
        await ChooseFileAsync("Upload a file", "large.csv", Samples.Prices);
        await Button("Save").ClickAsync();
        await Expect(Alert).ToContainTextAsync(Advice);
    }
}
