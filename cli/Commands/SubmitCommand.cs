using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Contract;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class SubmitCommand : ClientCommand
{
    private readonly Argument<string> _job = new("JOB") { Description = "A job in JSON, or - for standard input." };
    private readonly Option<bool> _wait = new("--wait") { Description = "Wait for the outcome." };
    private readonly Option<string?> _output = new("--output", "-o") { Description = "Wait, and save the chart here." };
    private readonly Option<TimeSpan> _timeout = SharedOptions.Timeout();

    public SubmitCommand()
        : base("submit", "Send a job.\nExample: plotwire submit job.json --wait")
    {
        Add(_job);
        Add(_wait);
        Add(_output);
        Add(_timeout);
        WithAction(this, RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, ApiClient api)
    {
        var limits = new Settings(Environment.GetEnvironmentVariable).Limits;
        var job =
            await api.PostAsync<JobStatusResponse>(
                "v1/charts", await InputFiles.ReadJobAsync(parsed.GetRequiredValue(_job), limits));
        var output = parsed.GetValue(_output);
        if (parsed.GetValue(_wait) || output is not null)
        {
            job = await api.WaitAsync<JobStatusResponse>(
                ApiClient.PathOf("charts", job.JobId.Text),
                now => now.Status == JobStatus.Pending,
                parsed.GetValue(_timeout));
        }

        if (output is not null && job.ChartUrl is { } url)
        {
            // Download from Api even if the URL is a CDN's, so that the key is sent only to Api.
            await api.DownloadAsync(string.Join('/', url.Split('/')[^3..]), output);
            if (output == FileArguments.Standard)
            {
                return CommandLine.Success;
            }
        }

        return ResultPrinter.Job(job, WantsJson(parsed));
    }
}
