using System.Collections;
using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Doctor;
using Plotwire.Cli.Terminal;

namespace Plotwire.Cli.Commands;

internal sealed class DoctorCommand : ClientCommand
{
    private readonly Option<string> _symbol = new("--symbol")
    {
        Description = "What to ask the price source for.",
        DefaultValueFactory = _ => "SPY",
    };

    public DoctorCommand()
        : base(
            "doctor",
            "Check the settings and the services that they name, and suggest a fix for each problem."
            + "\nExample: plotwire doctor\nExample: plotwire doctor --url https://charts.example --json")
    {
        Add(_symbol);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static void Print(List<(string Check, DoctorCheckResult Result)> results) => Output.Table(
        ["CHECK", "STATUS", "FINDING"],
        results.SelectMany(entry => new[]
        {
            [entry.Check, PlainJson.NameOf(entry.Result.Status), entry.Result.Detail],
            entry.Result.Advice is { } advice ? new[] { "", "", $"-> {advice}" } : null,
        }.OfType<string[]>()));

    private static void PrintJson(List<(string Check, DoctorCheckResult Result)> results, bool isOk) =>
        Output.Fields(json =>
        {
            json.WriteBoolean("ok", isOk);
            json.WriteObjects("checks", results, (_, entry) =>
            {
                json.WriteString("check", entry.Check);
                json.WriteString("status", PlainJson.NameOf(entry.Result.Status));
                json.WriteString("detail", entry.Result.Detail);
                json.WriteIfPresent("advice", entry.Result.Advice);
            });
        });

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var results = await ProgressDisplay.ShowAsync("Checking", () => RunChecksAsync(parsed));
        var isOk = results.All(entry => entry.Result.Status != DoctorCheckStatus.Failed);
        if (WantsJson(parsed))
        {
            PrintJson(results, isOk);
        }
        else
        {
            Print(results);
        }

        return isOk ? CommandLine.Success : CommandLine.BadInput;
    }

    private async Task<List<(string Check, DoctorCheckResult Result)>> RunChecksAsync(ParseResult parsed)
    {
        var given = new SettingsCheck(Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(entry => (string)entry.Key, entry => (string)entry.Value!));
        var services = new ServiceChecks(given.Settings);

        // Run the checks concurrently, so that several that hang take only one timeout.
        var api = CheckApiAsync(parsed, given.Settings);
        var listeners = services.ListenersAsync();
        var mail = services.MailAsync();
        var prices = services.PricesAsync(parsed.GetRequiredValue(_symbol));
        (string Check, IEnumerable<DoctorCheckResult> Results)[] checks =
        [
            ("program", [ServiceChecks.Drawing()]),
            ("settings", given.Results),
            ("state", StateCheck.Run(StateOf(parsed))),
            ("api", [(await api).Api]),
            ("key", [(await api).Key]),
            ("services", await listeners),
            ("smtp", [await mail]),
            ("prices", [await prices]),
        ];

        // Users paste this report into issues, and it includes text from other servers.
        return
        [
            .. from check in checks
               from result in check.Results
               select (check.Check, result with { Detail = SecretRedaction.Redact(result.Detail) }),
        ];
    }

    private async Task<(DoctorCheckResult Api, DoctorCheckResult Key)> CheckApiAsync(
        ParseResult parsed, Settings settings)
    {
        var skipped = DoctorCheckResult.Skipped("Another error prevents this check.");
        try
        {
            using var check = new ApiCheck(TargetOf(parsed), settings.Limits.ReplyTimeout);
            return await check.RunAsync();
        }
        catch (UsageException fault)
        {
            return (DoctorCheckResult.Failed(fault.Message, "Correct it or leave it out."), skipped);
        }
        catch (Exception fault) when (fault is SettingsException or IOException or UnauthorizedAccessException)
        {
            // StateCheck reports this error.
            return (skipped, skipped);
        }
    }
}
