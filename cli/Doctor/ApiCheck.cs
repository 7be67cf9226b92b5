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

    public async Task<(DoctorCheckResult Api, DoctorCheckResult Key)> RunAsync()
    {
        var skipped = DoctorCheckResult.Skipped("There is no Api to try it on.");
        if (target.UrlSource is null)
        {
            const string Advice = "None is named. Start `plotwire serve` here, or set PLOTWIRE_URL.";
            return (DoctorCheckResult.Skipped(Advice), skipped);
        }

        try
        {
            // Send the key only after the server has responded as Api does.
            var api = await ReadinessAsync();
            return (api, api.Status == DoctorCheckStatus.Failed ? skipped : await KeyAsync());
        }
        catch (Exception fault) when (fault is HttpRequestException or TaskCanceledException)
        {
            var cause = fault is HttpRequestException ? fault.GetBaseException().Message : "timed out";
            var advice = target.UrlSource == ApiTarget.ServerFile
                ? "Start `plotwire serve` in this folder."
                : $"Start it, or correct {target.UrlSource}.";
            return (DoctorCheckResult.Failed($"{target} does not answer ({cause}).", advice), skipped);
        }
    }

    public void Dispose() => _http.Dispose();

    private async Task<DoctorCheckResult> ReadinessAsync()
    {
        using var response = await _http.GetAsync("ready");
        var body = await response.Content.ReadAsStringAsync();
        if (response.StatusCode == HttpStatusCode.ServiceUnavailable)
        {
            return DoctorCheckResult.Failed(
                $"{target} is up, but not ready.", "Its log says why it cannot read its documents.");
        }

        if (body != """{"status":"ok"}""")
        {
            return DoctorCheckResult.Failed(
                $"{target} answered {(int)response.StatusCode}, and not as Plotwire's Api does.",
                $"Correct {target.UrlSource}: it is Api's address, with no /v1.");
        }

        var skew = (response.Headers.Date - TimeProvider.System.GetUtcNow())?.Duration();
        return skew > MaxClockSkew
            ? DoctorCheckResult.Warning(
                FormattableString.Invariant(
                    $"The clock of {target} and this one differ by {skew?.TotalMinutes:F0} min."),
                "Set the one that is wrong, or receivers will refuse callbacks as stale.")
            : DoctorCheckResult.Ok($"{target} is ready, as named by {target.UrlSource}.");
    }

    private async Task<DoctorCheckResult> KeyAsync()
    {
        const string MakeOne = "Set PLOTWIRE_KEY to one from `plotwire keys create`.";
        if (target.Key is null)
        {
            return DoctorCheckResult.Failed("There is no key.", MakeOne);
        }

        using var request = new HttpRequestMessage(HttpMethod.Get, "v1/keys?limit=1");
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", target.Key);
        using var response = await _http.SendAsync(request);
        var key = $"The key from {target.KeySource}";
        return response.StatusCode switch
        {
            HttpStatusCode.OK or HttpStatusCode.Forbidden when target.Url is { Scheme: "http", IsLoopback: false } =>
                DoctorCheckResult.Warning($"{key} works, but travels unencrypted.", "Put Api behind https."),
            HttpStatusCode.OK => DoctorCheckResult.Ok($"{key} works, and is the admin's."),
            HttpStatusCode.Forbidden => DoctorCheckResult.Ok($"{key} works, and sees one workspace."),
            HttpStatusCode.Unauthorized => DoctorCheckResult.Failed($"{key} is unknown or revoked.", MakeOne),
            HttpStatusCode.TooManyRequests => DoctorCheckResult.Warning(
                $"{key} is past its rate limit.", "Find what calls so often, or raise PLOTWIRE_RATE_LIMIT on Api."),
            var status => DoctorCheckResult.Failed($"Api answered {(int)status} to the key.", "Its log says why."),
        };
    }
}
