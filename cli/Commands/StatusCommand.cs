using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class StatusCommand : ClientCommand
{
    private static readonly string[] Columns =
    [
        nameof(JobStatusResponse.JobId), nameof(JobStatusResponse.Status), nameof(JobStatusResponse.CallbackStatus),
        nameof(JobStatusResponse.SubmittedAt), nameof(JobStatusResponse.ChartUrl),
    ];

    private readonly Argument<string?> _jobId = new("JOB_ID")
    {
        Description = "The job.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<ushort> _limit = new("--limit")
    {
        Description = "How many to list.",
        DefaultValueFactory = _ => 20,
    };

    public StatusCommand()
        : base("status", "Show a job, or list the latest.\nExample: plotwire status 42")
    {
        Add(_jobId);
        Add(_limit);
        WithAction(this, RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, ApiClient api)
    {
        if (parsed.GetValue(_jobId) is { } id)
        {
            // The command succeeded, even if the job failed.
            ResultPrinter.Job(await api.GetAsync<JobStatusResponse>(ApiClient.PathOf("charts", id)), WantsJson(parsed));
            return CommandLine.Success;
        }

        var jobs = await api.ListAsync<JobStatusResponse>("v1/charts", parsed.GetValue(_limit));
        Output.Items(jobs, WantsJson(parsed), Columns);
        return CommandLine.Success;
    }
}
