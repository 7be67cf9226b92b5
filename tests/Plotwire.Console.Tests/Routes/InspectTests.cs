using System.IO.Compression;
using System.Text;

namespace Plotwire.WebConsole.Tests.Routes;

public sealed class InspectTests(ConsoleFixture fixture)
{
    private readonly Client _api = fixture.Server.Api;

    [Fact]
    public async Task A_file_is_reported_on_with_its_first_rows()
    {
        var answer = await _api.PostAsync("/v1/inspect?sample=1&date_order=dmy", "day;n\n01/02/2025;1,5\n02/02/2025;2");

        Assert.Equal(("2", ";"), (answer.Expect(200)["rows"], answer["separator"]));
        Assert.Equal("""[{"day":"2025-02-01","n":1.5}]""", answer["sample"]);
    }

    [Fact]
    public async Task A_sample_ends_at_about_four_megabytes()
    {
        var rows = Enumerable.Range(0, 6_000).Select(row => $"{row},{new string('x', 1_000)}\n");

        var answer = (await _api.PostAsync("/v1/inspect?sample=6000", $"n,text\n{string.Concat(rows)}")).Expect(200);

        Assert.Equal("6000", answer["rows"]);
        Assert.InRange(answer.Json.List("sample").Length, 4_000, 4_200);
    }

    [Theory]
    [InlineData("sample=-1", 400, "sample")]
    [InlineData("sepparator=tab", 400, "sepparator")]
    [InlineData("date_order=sideways", 422, "date_order")]
    public async Task A_wrong_parameter_is_named(string query, int status, string field) =>
        Assert.Equal(field, (await _api.PostAsync($"/v1/inspect?{query}", "a,b\n1,2")).Expect(status)["field"]);

    [Fact]
    public async Task A_file_may_be_as_large_as_a_job_even_after_inflating()
    {
        await using var server = await Server.StartAsync("MAX_JOB_BYTES=1000");
        var text = $"a,b\n{string.Concat(Enumerable.Repeat("1,2\n", 500))}";
        using var packed = new MemoryStream();
        await using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        var plain = await server.Api.PostAsync("/v1/inspect", text);
        var inflated =
            await server.Api.SendAsync(HttpMethod.Post, "/v1/inspect", new ByteArrayContent(packed.ToArray()));

        Assert.Contains("PLOTWIRE_MAX_JOB_BYTES", plain.Expect(413)["detail"]);
        Assert.Equal("limit_exceeded", inflated.Expect(422)["code"]);
    }
}
