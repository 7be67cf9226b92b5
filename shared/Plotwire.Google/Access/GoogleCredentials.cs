using System.Collections.Concurrent;
using Google.Apis.Auth.OAuth2;

namespace Plotwire.Google.Access;

/// <summary>This process's Google credentials. The library caches each token, and renews it before expiry.</summary>
internal sealed class GoogleCredentials(GoogleSettings settings, Func<Task<GoogleCredential>> find) : IDisposable
{
    private const string Scope = "https://www.googleapis.com/auth/cloud-platform";

    private readonly AsyncLazy<GoogleCredential> _credential = new(find);
    private readonly ConcurrentDictionary<string, OidcToken> _identities = [];
    private readonly GoogleRetryPolicy _calls = new("Google's token service", settings.Timeout);

    public GoogleCredentials(GoogleSettings settings)
        : this(settings, () => FindAsync(settings))
    {
    }

    public Task<GoogleCredential> GetAsync(CancellationToken cancellation) => _credential.GetAsync(cancellation);

    /// <summary>The identity token that Cloud Run requires to call a function. Null under emulators.</summary>
    public async Task<string?> IdentityTokenAsync(Uri audience, CancellationToken cancellation) =>
        settings.IsEmulated
            ? null
            : await _calls.RunAsync(limit => FetchIdentityAsync(AudienceOf(audience), limit), cancellation);

    /// <summary>
    /// A function's URL in the form Google expects: with its cloudfunctions.net path, and no final slash.
    /// </summary>
    public static string AudienceOf(Uri function) => function.GetLeftPart(UriPartial.Path).TrimEnd('/');

    public void Dispose() => _credential.Dispose();

    private static async Task<GoogleCredential> FindAsync(GoogleSettings settings)
    {
        // Every call to Google gets its credentials here, so this stops a process that has no project configured.
        settings.RequireRealProject();

        // The default search probes for a metadata server. If a slow cold start makes that fail, it never tries again.
        var credential = settings.UsesAttachedAccount
            ? GoogleCredential.FromComputeCredential()
            : await GoogleCredential.GetApplicationDefaultAsync();
        return credential.IsCreateScopedRequired ? credential.CreateScoped(Scope) : credential;
    }

    private async Task<string> FetchIdentityAsync(string audience, CancellationToken cancellation)
    {
        if (!_identities.TryGetValue(audience, out var identity))
        {
            var credential = await GetAsync(cancellation);
            var options = OidcTokenOptions.FromTargetAudience(audience);
            identity = _identities.GetOrAdd(audience, await credential.GetOidcTokenAsync(options, cancellation));
        }

        return await identity.GetAccessTokenAsync(cancellation);
    }
}
