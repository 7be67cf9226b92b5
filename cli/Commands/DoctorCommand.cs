using System.Collections;
using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Doctor;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;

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
            "Check the settings and all that they name, and say what to do about each fault."
            + "\nExample: plotwire doctor\nExample: plotwire doctor --url https://charts.example --json")
    {
        Add(_symbol);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static void Print(List<(string Check, CheckResult Finding)> findings) => Output.Table(
        ["CHECK", "STATUS", "FINDING"],
        findings.SelectMany(entry => new[]
        {
            [entry.Check, PlainJson.NameOf(entry.Finding.Status), entry.Finding.Detail],
            entry.Finding.Advice is { } advice ? new[] { "", "", $"-> {advice}" } : null,
        }.OfType<string[]>()));

    private static void PrintJson(List<(string Check, CheckResult Finding)> findings, bool isSound) => Output.Fields(json =>
    {
        json.WriteBoolean("ok", isSound);
        json.WriteObjects("checks", findings, (_, entry) =>
        {
            json.WriteString("check", entry.Check);
            json.WriteString("status", PlainJson.NameOf(entry.Finding.Status));
            json.WriteString("detail", entry.Finding.Detail);
            json.WriteIfPresent("advice", entry.Finding.Advice);
        });
    });

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var findings = await ProgressDisplay.ShowAsync("Checking", () => ExamineAsync(parsed));
        var isSound = findings.All(entry => entry.Finding.Status != CheckStatus.Failed);
        if (WantsJson(parsed))
        {
            PrintJson(findings, isSound);
        }
        else
        {
            Print(findings);
        }

        return isSound ? CommandLine.Success : CommandLine.BadInput;
    }

    private async Task<List<(string Check, CheckResult Finding)>> ExamineAsync(ParseResult parsed)
    {
        var given = new SettingsCheck(Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(entry => (string)entry.Key, entry => (string)entry.Value!));
        var services = new ServiceChecks(given.Settings);

        // Together, so that several that hang cost one timeout.
        var api = ExamineApiAsync(parsed, given.Settings);
        var listeners = services.ListenersAsync();
        var mail = services.MailAsync();
        var prices = services.PricesAsync(parsed.GetRequiredValue(_symbol));
        (string Check, IEnumerable<CheckResult> Findings)[] checks =
        [
            ("program", [ServiceChecks.Drawing()]),
            ("settings", given.Findings),
            ("state", StateCheck.Run(StateOf(parsed))),
            ("api", [(await api).Api]),
            ("key", [(await api).Key]),
            ("services", await listeners),
            ("smtp", [await mail]),
            ("prices", [await prices]),
        ];

        // People paste this report into issues, and some of its words are other servers'.
        return
        [
            .. from check in checks
               from finding in check.Findings
               select (check.Check, finding with { Detail = SecretRedaction.Redact(finding.Detail) }),
        ];
    }

    private async Task<(CheckResult Api, CheckResult Key)> ExamineApiAsync(ParseResult parsed, Settings settings)
    {
        var untried = CheckResult.Skipped("Another fault is in the way.");
        try
        {
            using var check = new ApiCheck(TargetOf(parsed), settings.Limits.ReplyTime);
            return await check.RunAsync();
        }
        catch (UsageException fault)
        {
            return (CheckResult.Failed(fault.Message, "Correct it or leave it out."), untried);
        }
        catch (Exception fault) when (fault is SettingsException or IOException or UnauthorizedAccessException)
        {
            // The state's check tells of it.
            return (untried, untried);
        }
    }
}
