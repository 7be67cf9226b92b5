using System.Net;
using System.Text.RegularExpressions;

namespace Plotwire.Tests.Examples;

/// <summary>A copy of examples/rails under Puma, and an HTTP client that keeps its cookies.</summary>
internal sealed partial class RailsApplication : IAsyncDisposable
{
    private readonly TempFolder _copy = new();
    private readonly ChildProcess _puma;

    private RailsApplication(string puma, Dictionary<string, string> settings)
    {
        var source = Checkout.PathOf("examples/rails");
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file) is ".rb" or ".ru" or ".erb" or ".yml"))
        {
            _copy.Write(Path.GetRelativePath(source, file), File.ReadAllText(file));
        }

        _puma = new ChildProcess(puma, ["--bind", "tcp://127.0.0.1:0"], settings, _copy.Root);
    }

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string Log => _puma.Output + _puma.Errors;

    public static async Task<RailsApplication> StartAsync(Dictionary<string, string> settings)
    {
        var rails = new RailsApplication(Programs.Require("puma"), settings);
        await Eventually.TrueAsync(() => rails._puma.HasExited || Listening().IsMatch(rails.Log));
        Assert.False(rails._puma.HasExited, rails.Log);
        rails.Http.BaseAddress = new Uri(Listening().Match(rails.Log).Groups[1].Value);
        return rails;
    }

    /// <summary>Submits the form, and reloads the job's page until the page has no refresh tag.</summary>
    public async Task<string> DrawAsync(string symbol, string startDate = "")
    {
        using var form = new FormUrlEncodedContent(new Dictionary<string, string>
        {
            ["authenticity_token"] = Token().Match(await Http.GetStringAsync("/")).Groups[1].Value,
            ["chart_job[symbol]"] = symbol,
            ["chart_job[start_date]"] = startDate,
        });
        using var answer = await Http.PostAsync("/chart_jobs", form);
        Assert.True(answer.StatusCode == HttpStatusCode.OK, Log);
        return await Eventually.GetAsync(
            () => Http.GetStringAsync(answer.RequestMessage!.RequestUri), page => !page.Contains("refresh"));
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await _puma.DisposeAsync();
        _copy.Dispose();
    }

    [GeneratedRegex(@"Listening on (\S+)")]
    private static partial Regex Listening();

    [GeneratedRegex("name=\"authenticity_token\" value=\"([^\"]+)\"")]
    private static partial Regex Token();
}
