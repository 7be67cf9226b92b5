using System.Net;
using System.Net.Http.Headers;
using Plotwire.Cli.Client;

namespace Plotwire.Cli.Doctor;

/// <summary>Checks that the Api that other commands use is ready, and accepts the key.</summary>
internal sealed class ApiCheck(ApiTarget target, TimeSpan timeout) : IDisposable
{
    // Verifiers of Standard Webhooks allow five minutes.
    private static readonly TimeSpan MaxClockSkew = TimeSpan.FromMinutes(2);

    private readonly HttpClient _http =
        new(new SocketsHttpHandler { UseProxy = !target.Url.IsLoopback, AllowAutoRedirect = false })
        {
            BaseAddress = new Uri($"{target.Url.AbsoluteUri.TrimEnd('/')}/"),
            Timeout = timeout,
        };

    public async Task<(CheckResult Api, CheckResult Key)> RunAsync()
    {
        var skipped = CheckResult.Skipped("There is no Api to try it on.");
        if (target.UrlSource is null)
        {
            return (CheckResult.Skipped("None is named. Start `plotwire serve` here, or set PLOTWIRE_URL."), skipped);
        }

        try
        {
            // Send the key only after the server has responded as Api does.
            var api = await ReadinessAsync();
            return (api, api.Status == CheckStatus.Failed ? skipped : await KeyAsync());
        }
        catch (Exception fault) when (fault is HttpRequestException or TaskCanceledException)
        {
            var cause = fault is HttpRequestException ? fault.GetBaseException().Message : "timed out";
            var advice = target.UrlSource == ApiTarget.ServerFile
                ? "Start `plotwire serve` in this folder."
                : $"Start it, or correct {target.UrlSource}.";
            return (CheckResult.Failed($"{target} does not answer ({cause}).", advice), skipped);
        }
    }

    public void Dispose() => _http.Dispose();

    private async Task<CheckResult> ReadinessAsync()
    {
        using var response = await _http.GetAsync("ready");
        var body = await response.Content.ReadAsStringAsync();
        if (response.StatusCode == HttpStatusCode.ServiceUnavailable)
        {
            return CheckResult.Failed(
                $"{target} is up, but not ready.", "Its log says why it cannot read its documents.");
        }

        if (body != """{"status":"ok"}""")
        {
            return CheckResult.Failed(
                $"{target} answered {(int)response.StatusCode}, and not as Plotwire's Api does.",
                $"Correct {target.UrlSource}: it is Api's address, with no /v1.");
        }

        var skew = (response.Headers.Date - TimeProvider.System.GetUtcNow())?.Duration();
        return skew > MaxClockSkew
            ? CheckResult.Warning(
                FormattableString.Invariant(
                    $"The clock of {target} and this one differ by {skew?.TotalMinutes:F0} min."),
                "Set the one that is wrong, or receivers will refuse callbacks as stale.")
            : CheckResult.Ok($"{target} is ready, as named by {target.UrlSource}.");
    }

    private async Task<CheckResult> KeyAsync()
    {
        const string MakeOne = "Set PLOTWIRE_KEY to one from `plotwire keys create`.";
        if (target.Key is null)
        {
            return CheckResult.Failed("There is no key.", MakeOne);
        }

        using var request = new HttpRequestMessage(HttpMethod.Get, "v1/keys?limit=1");
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", target.Key);
        using var response = await _http.SendAsync(request);
        var key = $"The key from {target.KeySource}";
        return response.StatusCode switch
        {
            HttpStatusCode.OK or HttpStatusCode.Forbidden when target.Url is { Scheme: "http", IsLoopback: false } =>
                CheckResult.Warning($"{key} works, but travels unencrypted.", "Put Api behind https."),
            HttpStatusCode.OK => CheckResult.Ok($"{key} works, and is the admin's."),
            HttpStatusCode.Forbidden => CheckResult.Ok($"{key} works, and sees one workspace."),
            HttpStatusCode.Unauthorized => CheckResult.Failed($"{key} is unknown or revoked.", MakeOne),
            HttpStatusCode.TooManyRequests => CheckResult.Warning(
                $"{key} is past its rate limit.", "Find what calls so often, or raise PLOTWIRE_RATE_LIMIT on Api."),
            var status => CheckResult.Failed($"Api answered {(int)status} to the key.", "Its log says why."),
        };
    }
}
