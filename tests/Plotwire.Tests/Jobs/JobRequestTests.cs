using System.Text;
using Plotwire.Core.Configuration;
using Plotwire.Core.Jobs;

namespace Plotwire.Tests.Jobs;

public sealed class JobRequestTests
{
    private const string Job = """
        {"job_id": 42, "callback_url": "https://app.example/done", "metadata": {"who": "株価 \u00e9"},
         "chart_type": "line", "data": {"x": [1, 2], "y": [3.5, null]}}
        """;

    private static readonly Limits Limits = new Settings(_ => null).Limits;

    [Theory]
    [InlineData("chart_type", "plot_type", true)]
    [InlineData("42", "43", true)]
    [InlineData("who", "whom", true)]
    [InlineData("/done", @"\/done", true)]
    [InlineData(": ", ":", true)]
    [InlineData("[1, 2]", "[2, 1]", false)]
    [InlineData("/done", "/else", false)]
    public void A_revision_depends_on_the_content_of_a_request_and_not_on_its_spelling(
        string text, string other, bool isSame) =>
        Assert.Equal(isSame, Read(Job).Revision == Read(Job.Replace(text, other)).Revision);

    [Fact]
    public void Options_in_another_order_are_the_same_request() => Assert.Equal(
        Read("""{"a": 1, "b": {"c": 2, "d": 3}}""").Revision, Read("""{"b": {"d": 3, "c": 2}, "a": 1}""").Revision);

    [Fact]
    public void Columns_in_another_order_are_another_request_since_the_first_is_the_x_axis() =>
        Assert.NotEqual(
            Read("""{"data": {"a": [1], "b": [2]}}""").Revision, Read("""{"data": {"b": [2], "a": [1]}}""").Revision);

    [Fact]
    public void The_keys_of_stored_jobs_do_not_change()
    {
        var request = Read("""{"job_id": 42, "plot_type": "line", "a": [1]}""");

        Assert.Equal("dd010e766a7664abc460a6133b37af14", request.Revision);
        Assert.Equal("0e61dcfbe725a7748f53af899b50a1b1", Core.Jobs.Job.KeyOf("shop", request.Id!, request.Revision));
    }

    [Fact]
    public void A_large_integer_id_and_a_byte_order_mark_are_taken_as_they_are()
    {
        var request = Read("\uFEFF{\"job_id\": 123456789012345678901234567890}");

        Assert.Equal((new JobId("123456789012345678901234567890", IsNumber: true), null), (request.Id, request.Error));
    }

    [Fact]
    public void A_truncated_job_never_gets_a_wrong_id_or_callback_url()
    {
        var bytes = Encoding.UTF8.GetBytes(Job);
        for (var length = 0; length < bytes.Length; length++)
        {
            var request = JobRequest.Read(bytes.AsMemory(0, length), Limits.JobBytes, Limits);

            Assert.Equal("invalid_json", request.Error?.Code);
            Assert.Equal(length > Job.IndexOf(',') ? "42" : null, request.Id?.Text);
            Assert.Contains(request.CallbackUrl?.ToString(), new[] { null, "https://app.example/done" });
        }
    }

    [Fact]
    public void Damaged_bytes_give_a_job_or_an_error_and_never_an_exception()
    {
        var random = new Random(11);
        var alphabet = "{}[]\",:\\ud80123e.-tn \n"u8.ToArray();
        for (var round = 0; round < 20_000; round++)
        {
            var bytes = Encoding.UTF8.GetBytes(Job);
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                bytes[random.Next(bytes.Length)] = random.Next(4) == 0
                    ? (byte)random.Next(256)
                    : alphabet[random.Next(alphabet.Length)];
            }

            var request = JobRequest.Read(bytes, Limits.JobBytes, Limits);

            Assert.True(request.Error is { Message.Length: > 0 } || request.Body.EnumerateObject().Any());
        }
    }

    [Fact]
    public void An_outcome_with_very_long_text_still_fits_in_an_objects_metadata()
    {
        var text = new string('株', 5_000);
        JobOutcome[] outcomes =
        [
            JobOutcome.Success(default, Enumerable.Repeat(text, 40), text),
            JobOutcome.Failure(default, new JobException("invalid_job", text, text)),
        ];

        var stored = outcomes.Select(outcome => outcome.ToMetadata(new string('a', 32))).ToList();

        Assert.All(
            stored, metadata =>
                Assert.InRange(metadata.Sum(entry => Encoding.UTF8.GetByteCount(entry.Key + entry.Value)), 1, 8_192));
        Assert.Equal("39 more warnings are left out.", JobOutcome.FromMetadata(stored[0])?.Outcome.Warnings[^1]);
    }

    private static JobRequest Read(string json) =>
        JobRequest.Read(Encoding.UTF8.GetBytes(json), Limits.JobBytes, Limits);
}
