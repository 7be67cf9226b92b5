using System.IO.Compression;
using Plotwire.Core.Contract;
using Plotwire.Core.Documents;
using Plotwire.Datasets;
using Plotwire.Tests.OpenApi;

namespace Plotwire.Tests.Input;

/// <summary>Case, _, - and spaces in a field's name make no difference, in any JSON that a user writes.</summary>
public sealed class SpellingTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private readonly Server _server = shared.Server;

    private Client Api => _server.Api;

    [Theory]
    [InlineData("jobId", "callbackUrl", "Metadata", "Data")]
    [InlineData("JOB-ID", "Callback URL", "meta_data", "DATA")]
    public async Task A_job_is_identified_and_called_back_in_any_spelling(
        string id, string url, string metadata, string data)
    {
        string JobWith(params string[] names) => $$$"""
            {"{{{names[0]}}}": "{{{id}}}", "{{{names[1]}}}": "{{{_server.Receiver.Url}}}",
             "{{{names[2]}}}": {"userId": 7}, "{{{names[3]}}}": {"y": [1, 2]}}
            """;

        Assert.Equal(id, (await Api.SubmitAsync(JobWith(id, url, metadata, data)))["job_id"]);

        var callback = (await _server.Receiver.AcceptedAsync(id)).Body;
        Assert.Equal(("""{"userId": 7}""", "[]"), (callback.Field("metadata"), callback.Field("warnings")));
        var repeat = await Api.SubmitAsync(JobWith("job_id", "callback_url", "metadata", "data"));
        Assert.Equal(callback.Field("chart_url"), repeat["chart_url"]);
    }

    [Fact]
    public async Task A_broken_job_is_still_called_back_in_any_spelling()
    {
        await _server.PublishAsync(
            "chart-jobs", $$"""{"jobId": "cut", "callbackUrl": "{{_server.Receiver.Url}}", "d""");

        Assert.Equal("invalid_json", (await _server.Receiver.AcceptedAsync("cut")).Body.Field("error_code"));
    }

    [Theory]
    [InlineData("""  "Filter": {"name": {"startsWith": "b"}}  """)]
    [InlineData("""  "FILTER": {"Column": "name", "Operator": "Not-In", "Value": ["ash"]}  """)]
    [InlineData("""  "filter": {"$NOT": {"name": "ash"}}  """)]
    public async Task A_filter_applies_in_any_spelling(string filter)
    {
        var chart = await Api.PostAsync(
            "/v1/render", $$"""{"type": "bar", "data": {"name": ["ash", "birch"], "n": [1, 2]}, {{filter}} }""");

        Assert.Contains("birch", chart.Expect(200).Header("Plotwire-Alt-Text"));
        Assert.DoesNotContain("ash", chart.Header("Plotwire-Alt-Text"));
        Assert.DoesNotContain("Plotwire-Warning", chart.Headers.Keys);
    }

    [Theory]
    [InlineData("output_format", "pdf", ".pdf", "application/pdf")]
    [InlineData("imageFormat", "image/svg+xml", ".svg", "image/svg+xml")]
    [InlineData("Format", "JPEG", ".jpg", "image/jpeg")]
    [InlineData("format", "image/webp", ".webp", "image/webp")]
    public async Task The_url_of_a_chart_ends_in_its_format(string field, string value, string ending, string type)
    {
        await Api.SubmitAsync(Samples.Job(ending, more: $"\"{field}\": \"{value}\""));

        var url = (await Api.FinishedAsync(ending))["chart_url"];

        Assert.EndsWith(ending, url);
        Assert.Equal(type, (await Api.GetAsync(url)).Header("Content-Type"));
    }

    [Fact]
    public async Task A_job_warns_of_an_unknown_field_and_of_a_field_in_two_spellings()
    {
        await Api.SubmitAsync(Samples.Job("twice", more: """ "jobId": "other", "calback": 1 """));

        var warnings = (await Api.FinishedAsync("twice"))["warnings"];

        Assert.Contains("'job_id' and 'jobId' are one option; 'job_id' is used.", warnings);
        Assert.Contains("Unknown option 'calback' is ignored.", warnings);
    }

    [Fact]
    public async Task The_chart_option_of_an_upload_is_read_in_any_spelling()
    {
        var chart = """{"jobId": "replaced", "dataSourceParams": {"startDate": "2025-12-01"}}""";

        await Api.UploadAsync("p.csv", Samples.Prices, $"?job_id=upload&chart={Uri.EscapeDataString(chart)}");

        var job = await Api.FinishedAsync("upload");
        Assert.Equal("[]", job["warnings"]);
        Assert.DoesNotContain("2024", job["alt_text"]);
    }

    [Theory]
    [InlineData("/v1/keys", """{"Work-Space": "shop"}""", "workspace", "shop")]
    [InlineData("/v1/channels", """{"Name": "a", "Type": "slack", "webhookUrl": "http://127.0.0.1:9"}""", "name", "a")]
    [InlineData(
        "/v1/monitors",
        """{"NAME": "m", "Target": "https://127.0.0.1:9", "Enabled": false, "certificateDays": 7}""",
        "certificate_days",
        "7")]
    [InlineData("/v1/silences", """{"Tags": ["a"], "Duration": "1w", "Reason": "Move"}""", "reason", "Move")]
    [InlineData("/v1/metrics", """[{"Name": "load", "VALUE": 2}]""", "accepted", "1")]
    [InlineData("/v1/notifications/preview", """{"Subject": "{{userId}}", "Context": {"userId": 7}}""", "subject", "7")]
    [InlineData(
        "/v1/alarms",
        """{"Name": "a", "noData": "fire", "Conditions": {"anyOf": [{"Metric": "m", "absentFor": "1w"}]}}""",
        "conditions",
        """{"any_of":[{"metric":"m","absent_for":"1w"}]}""")]
    public async Task Every_other_request_is_read_in_any_spelling(
        string path, string body, string field, string value) =>
        Assert.Equal(value, (await Api.PostAsync(path, body))[field]);

    [Fact]
    public async Task The_names_of_an_applications_own_fields_keep_their_spelling()
    {
        var model = await Api.PutAsync("/v1/models/Order", """{"Rename": {"user_id": "a", "userId": "b"}}""");

        Assert.Equal("""{"user_id":"a","userId":"b"}""", model["rename"]);
    }

    [Theory]
    [InlineData("""{"workspce": "shop"}""", "workspce", "Did you mean 'workspace'?")]
    [InlineData("""{"workspace": "shop", "Workspace": "other"}""", "Workspace", "another spelling")]
    public async Task A_request_with_an_unknown_or_a_repeated_field_is_refused(string body, string field, string hint)
    {
        var problem = (await Api.PostAsync("/v1/keys", body)).Expect(400);

        Assert.Equal(field, problem["field"]);
        Assert.Contains(hint, problem["detail"]);
    }

    [Theory]
    [InlineData("""{"a": 1,}""", "line 1, column 9: remove the comma after the last item.")]
    [InlineData("""{"a": [1, 2""", "it ends too early, with a quote, a bracket or a brace still open.")]
    [InlineData("""{"a": "secret""", "it ends too early, with a quote, a bracket or a brace still open.")]
    [InlineData("""{"a": [1]""", "it ends too early, with a quote, a bracket or a brace still open.")]
    [InlineData("""{'a': 1}""", "text must be in double quotes, not in single quotes.")]
    [InlineData("""{a: 1}""", "a field's name must be in double quotes.")]
    [InlineData("""{"a": 1 "b": 2}""", "a comma is missing before '\"'.")]
    [InlineData("""{"a": nope, "b": "secret"}""", "a word without quotes must be true, false or null.")]
    [InlineData("""{"a": NaN}""", "'N' is not expected there.")]
    [InlineData("""{"a": 1, "a": 2}""", "the field 'a' is given twice.")]
    [InlineData("""{"a": "C:\dir"}""", @"a backslash in text must be written as \\.")]
    [InlineData("{\"a\": \"x\ny\"}", @"a line break or a tab in text must be written as \n or \t.")]
    [InlineData("{// note\n}", "JSON has no comments.")]
    [InlineData("{}\n{}", "more text follows the end of the JSON, which must be one value.")]
    [InlineData(" ", "it is empty.")]
    public async Task Broken_JSON_is_explained_in_plain_words(string body, string ending) =>
        Assert.EndsWith(ending, (await Api.PostAsync("/v1/charts", body)).Expect(400)["detail"]);

    [Fact]
    public async Task A_compressed_body_is_named_as_such()
    {
        using var body = new MemoryStream();
        await using (var gzip = new GZipStream(body, CompressionLevel.Fastest))
        {
            gzip.Write("{}"u8);
        }

        var answer = await Api.SendAsync(HttpMethod.Post, "/v1/charts", new ByteArrayContent(body.ToArray()));

        Assert.Contains("compressed with gzip", answer.Expect(400)["detail"]);
    }

    [Fact]
    public void A_receipt_declares_every_field_of_the_readers_report() => Assert.Empty(
        DatasetJson.Default.ReadReport.FieldNames().Except(CoreContract.Default.FileReport.FieldNames()));
}
