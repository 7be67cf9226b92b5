using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Plotwire.Core.Ports;

namespace Plotwire.Tests.Uploads;

public sealed class UploadTests
{
    private const string Header = "Date,Open,High,Low,Close\n";
    private const string TwoDays = $"{Header}2025-01-13,1,2,1,2\n2025-01-14,2,3,2,3\n";

    [Fact]
    public async Task A_file_becomes_a_dataset_with_a_receipt_and_a_summary()
    {
        await using var server = await Server.StartAsync();

        var receipt = await server.Api.UploadAsync("BRK.B.csv", $"{TwoDays}someday,1,2,1,2\n2025-01-15,3,4,3,4\n");
        await server.DrainAsync();

        Assert.Equal(
            ("processed", "BRK.B", "3", "csv"),
            (receipt["status"], receipt["dataset"], receipt["rows"], receipt["format"]));
        var bad = Assert.Single(receipt.Json.List("bad_rows"));
        Assert.Equal(("4", "Date", "someday"), (bad.Field("line"), bad.Field("column"), bad.Field("value")));
        var dataset = Assert.Single((await server.Api.GetAsync("/v1/datasets")).Items);
        Assert.Equal(Header.Trim().Split(','), dataset.List("columns").Select(column => column.Field("name")));
        var summary = Assert.Single(Published(server, Topics.ProcessedFiles));
        Assert.Equal(("BRK.B.csv", "3"), (summary.Field("file"), summary.Field("rows")));
    }

    [Fact]
    public async Task A_table_with_only_a_callback_gets_column_roles_a_chart_and_the_chart_reason()
    {
        await using var server = await Server.StartAsync();

        var receipt = await server.Api.UploadAsync(
            "output.csv",
            "TIME,GEO,Value\n2024Q1,North,5%\n2024Q1,South,7%\n2024Q2,North,6%\n2024Q2,South,8%\n",
            $"?job_id=7&callback_url={server.Receiver.Url}");

        var columns = receipt.Json.List("columns").ToList();
        Assert.Equal(["period", "category", "measure"], columns.Select(column => column.Field("role")));
        Assert.Equal("%", columns[2].Field("unit"));
        Assert.StartsWith("A line of 'Value' for each 'GEO'", receipt["chart_reason"]);
        Assert.Equal(
            receipt["chart_reason"], (await server.Api.GetAsync("/v1/datasets/output?sample=1"))["chart_reason"]);
        Assert.Contains(
            "Value for North and South, Q1 to Q2 2024, with 4 values from 5% to 8%",
            (await server.Receiver.AcceptedAsync("7"))["alt_text"]);
    }

    [Fact]
    public async Task Text_is_counted_and_other_files_and_folder_markers_are_skipped()
    {
        await using var server = await Server.StartAsync();

        await server.Api.UploadAsync("notes.txt", "Dear reader,\nthis is no table at all.\nGoodbye\n");
        await server.Api.PutAsync(
            "/v1/uploads/chart.png", (await server.Api.PostAsync("/v1/render", Samples.Job(1))).Bytes);
        await server.Get<IObjectStore>().WriteAsync(
            new ObjectWrite(Bucket.Uploads, "2025/", "text/plain"), Stream.Null, default);
        await server.DrainAsync();

        var summaries = Published(server, Topics.ProcessedFiles).ToDictionary(summary => summary.Field("file"));
        Assert.Equal("""{"lines":3,"words":9,"characters":46}""", summaries["notes.txt"].Field("text"));
        Assert.Equal(
            ("skipped", "skipped"), (summaries["chart.png"].Field("status"), summaries["2025/"].Field("status")));
        Assert.Empty((await server.Api.GetAsync("/v1/datasets")).Items);
    }

    [Theory]
    [InlineData(Header, "", "no_usable_rows")]
    [InlineData("a,b\nx,1\ny,2\n", "?mode=merge", "cannot_merge")]
    public async Task A_failed_upload_leaves_the_dataset_unchanged_and_gets_a_failure_callback(
        string content, string query, string code)
    {
        await using var server = await Server.StartAsync();
        await server.Api.UploadAsync("ACME.csv", TwoDays);

        var receipt = await server.Api.UploadAsync(
            "ACME.csv", content, $"{query}{(query.Length > 0 ? '&' : '?')}job_id=7&callback_url={server.Receiver.Url}");

        Assert.Equal(("failed", code), (receipt["status"], receipt["error_code"]));
        Assert.Equal(code, (await server.Receiver.AcceptedAsync("7"))["error_code"]);
        Assert.Equal(TwoDays, await RowsAsync(server, "ACME"));
    }

    [Fact]
    public async Task An_upload_replaces_its_dataset_or_merges_by_time()
    {
        await using var server = await Server.StartAsync();
        await server.Api.UploadAsync("ACME.csv", Samples.Prices);

        await server.Api.UploadAsync("ACME.csv", TwoDays);
        await server.Api.UploadAsync(
            "today.csv", $"{Header}2025-01-14,5,6,5,6\n2025-01-15,7,8,7,8\n", "?dataset=ACME&mode=merge");

        Assert.Equal(
            $"{Header}2025-01-13,1,2,1,2\n2025-01-14,5,6,5,6\n2025-01-15,7,8,7,8\n", await RowsAsync(server, "acme"));
        (await server.Api.DeleteAsync("/v1/datasets/ACME")).Expect(204);
        (await server.Api.GetAsync("/v1/datasets/ACME")).Expect(404);
    }

    [Fact]
    public async Task Each_upload_that_asks_for_a_chart_gets_its_own()
    {
        await using var server = await Server.StartAsync();
        var chart =
            Uri.EscapeDataString("""{"chart_type": "line", "width": 500, "height": 300, "metadata": {"a": 1}}""");

        foreach (var prices in new[] { TwoDays, Samples.Prices })
        {
            await server.Api.UploadAsync(
                "ACME.csv", prices, $"?job_id=daily&chart={chart}&callback_url={server.Receiver.Url}");
            await server.DrainAsync();
        }

        var charts = await Task.WhenAll(server.Receiver.Calls.Select(call => server.Api.GetAsync(call["chart_url"])));
        Assert.Equal([(500, 300), (500, 300)], charts.Select(image => Samples.SizeOf(image.Bytes)));
        Assert.NotEqual(charts[0].Bytes, charts[1].Bytes);
        Assert.All(
            server.Receiver.Calls, call => Assert.Equal(("daily", """{"a":1}"""), (call.JobId, call["metadata"])));
    }

    [Fact]
    public async Task An_objects_metadata_carries_its_workspace_overrides_and_requests()
    {
        await using var server = await Server.StartAsync();
        var shop = await server.Api.ForWorkspaceAsync("shop");
        var write = new ObjectWrite(Bucket.Uploads, "workspaces/shop/ACME.csv", "text/csv")
        {
            Metadata = new Dictionary<string, string>
            {
                ["Plotwire-Date-Order"] = "dmy",
                ["callback-url"] = server.Receiver.Url,
                ["goog-reserved-file-mtime"] = "1700000000",
            },
        };

        await server.Get<IObjectStore>().WriteAsync(
            write, Encoding.UTF8.GetBytes($"{Header}03/01/2025,1,2,1,2\n03/02/2025,1,2,1,2\n"), default);
        var receipt = await shop.ReceiptAsync("ACME.csv");

        Assert.Equal("completed", (await server.Receiver.AcceptedAsync(receipt["job_id"]))["status"]);
        Assert.Contains(
            "2025-01-03,1,2,1,2\n2025-02-03",
            (await shop.GetAsync("/v1/datasets/ACME?format=csv")).Text.ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("?publish_rows=true", "PUBLISH_ROWS=false", 2_500)]
    [InlineData("", "PUBLISH_ROWS=true", 2_500)]
    [InlineData("?publish_rows=false", "PUBLISH_ROWS=true", 0)]
    public async Task Rows_are_published_when_asked_for(string query, string setting, int count)
    {
        await using var server = await Server.StartAsync(setting);

        await server.Api.UploadAsync(
            "n.csv", $"name,n\n{string.Concat(Enumerable.Range(1, 2_500).Select(n => $"item,{n}\n"))}", query);

        var rows = Published(server, Topics.ProcessedRows);
        Assert.Equal(
            Enumerable.Range(1, count), rows.Select(row => row.GetProperty("values").GetProperty("n").GetInt32()));
        Assert.Equal(count, rows.DistinctBy(row => row.Field("row_id")).Count());
    }

    [Fact]
    public async Task A_download_is_safe_to_open_in_a_spreadsheet()
    {
        await using var server = await Server.StartAsync();
        await server.Api.UploadAsync("notes.csv", "note,change\n=1+1,-5\n@cmd,6\nplain,7\n");

        Assert.Equal("note,change\n'=1+1,-5\n'@cmd,6\nplain,7\n", await RowsAsync(server, "notes"));
    }

    [Theory]
    [InlineData("..%2Fx.csv", 400, "file")]
    [InlineData("a/../x.csv", 400, "file")]
    [InlineData("..%5Cx.csv", 400, "file")]
    [InlineData("a%0Ab.csv", 400, "file")]
    [InlineData("x.csv?dateorder=dmy", 400, "dateorder")]
    [InlineData("x.csv?date_order=sideways", 422, "date_order")]
    [InlineData("x.csv?mode=append", 422, "mode")]
    [InlineData("x.csv?dataset=../y", 422, "dataset")]
    [InlineData("x.csv?chart=spiral", 422, "chart_type")]
    [InlineData("x.csv?chart=spiral&callback_url=http://192.0.2.1/", 422, "callback_url")]
    [InlineData("x.csv?chart=%7B", 400, "chart")]
    public async Task A_bad_name_or_option_is_refused_before_anything_is_stored(string target, int status, string field)
    {
        await using var server = await Server.StartAsync();

        Assert.Equal(field, (await server.Api.PutAsync($"/v1/uploads/{target}", TwoDays)).Expect(status)["field"]);
        Assert.False(Directory.Exists(Path.Combine(server.StatePath, "objects")));
    }

    [Fact]
    public async Task A_file_past_the_limit_is_refused_whether_it_is_declared_streamed_or_compressed()
    {
        await using var server = await Server.StartAsync("MAX_UPLOAD_BYTES=8KB");
        var bytes = Encoding.UTF8.GetBytes(Samples.Prices);
        using var compressed = new MemoryStream();
        await using (var gzip = new GZipStream(compressed, CompressionLevel.SmallestSize, leaveOpen: true))
        {
            await gzip.WriteAsync(bytes);
        }

        var unknownLength =
            new StreamContent(new GZipStream(new MemoryStream(compressed.ToArray()), CompressionMode.Decompress));
        ApiResponse[] refusals =
        [
            await server.Api.PutAsync("/v1/uploads/a.csv", bytes),
            await server.Api.SendAsync(HttpMethod.Put, "/v1/uploads/a.csv", unknownLength),
        ];
        (await server.Api.PutAsync("/v1/uploads/a.csv.gz", compressed.ToArray())).Expect(202);

        Assert.All(refusals, refusal => Assert.Contains("PLOTWIRE_MAX_UPLOAD_BYTES", refusal.Expect(413)["detail"]));
        Assert.Equal("limit_exceeded", (await server.Api.ReceiptAsync("a.csv.gz"))["error_code"]);
    }

    [Fact]
    public async Task Merging_cannot_take_a_dataset_past_a_limit()
    {
        await using var server = await Server.StartAsync("MAX_ROWS=3");
        await server.Api.UploadAsync("ACME.csv", TwoDays);

        var receipt = await server.Api.UploadAsync("ACME.csv", TwoDays.Replace("2025", "2026"), "?mode=merge");

        Assert.Contains("PLOTWIRE_MAX_ROWS", receipt["error_message"]);
        Assert.Equal(TwoDays, await RowsAsync(server, "ACME"));
    }

    [Fact]
    public async Task A_file_dropped_in_the_folder_is_read_once_and_again_when_it_changes()
    {
        await using var server = await Server.StartAsync();
        var path = Path.Combine(server.StatePath, "uploads", "ACME.csv");
        await File.WriteAllTextAsync($"{path}.part", "half a fi");

        await File.WriteAllTextAsync(path, TwoDays);
        await server.Api.ReceiptAsync("ACME.csv");
        await server.DrainAsync();
        await server.RestartAsync();
        await File.WriteAllTextAsync(path.Replace("ACME", "OTHER"), TwoDays);
        await server.Api.ReceiptAsync("OTHER.csv");
        await File.AppendAllTextAsync(path, "2025-01-15,3,4,3,4\n");
        await Eventually.GetAsync(() => server.Api.GetAsync("/v1/datasets/ACME"), dataset => dataset["rows"] == "3");
        await server.DrainAsync();

        Assert.Equal(
            ["ACME.csv", "OTHER.csv", "ACME.csv"],
            Published(server, Topics.ProcessedFiles).Select(summary => summary.Field("file")));
    }

    internal static List<JsonElement> Published(Server server, string topic) =>
        Path.Combine(server.StatePath, "topics", $"{topic}.jsonl") is var path && File.Exists(path)
            ? [.. File.ReadLines(path).Select(line => JsonElement.Parse(JsonElement.Parse(line).Field("data")))]
            : [];

    private static async Task<string> RowsAsync(Server server, string dataset) =>
        (await server.Api.GetAsync($"/v1/datasets/{dataset}?format=csv"))
            .Expect(200)
            .Text.TrimStart('\uFEFF')
            .ReplaceLineEndings("\n");
}
