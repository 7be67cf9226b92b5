namespace Plotwire.Google;

/// <summary>Which project, buckets and database to use, and whether to use emulators instead.</summary>
internal sealed class GoogleSettings
{
    public const string ProjectName = "GOOGLE_CLOUD_PROJECT";
    public const string FirestoreEmulatorName = "FIRESTORE_EMULATOR_HOST";
    public const string PubSubEmulatorName = "PUBSUB_EMULATOR_HOST";
    public const string StorageEmulatorName = "STORAGE_EMULATOR_HOST";
    public const string EmulatedProject = "demo-plotwire";

    private static readonly string[] ProjectNames = [ProjectName, "GCP_PROJECT", "GCLOUD_PROJECT", "PUBSUB_PROJECT_ID"];
    private static readonly string[] EmulatorNames = [FirestoreEmulatorName, PubSubEmulatorName, StorageEmulatorName];

    private readonly Dictionary<string, Uri?> _emulators;
    private readonly string? _project;
    private readonly string? _bucketPrefix;

    /// <exception cref="SettingsException">A setting cannot be read.</exception>
    public GoogleSettings(Func<string, string?> environment)
    {
        var read = new SettingsReader(environment);
        _emulators = EmulatorNames.ToDictionary(name => name, name => read.Parsed<Uri?>(name, null, ParseHost));
        _project = ProjectNames.Select(read.Text).FirstOrDefault(project => project is not null);
        _bucketPrefix = read.Text("PLOTWIRE_BUCKET_PREFIX");
        Database = read.Text("PLOTWIRE_FIRESTORE_DATABASE") ?? "(default)";
        Timeout = read.Duration("PLOTWIRE_STORE_TIMEOUT", TimeSpan.FromSeconds(5));
        UsesAttachedAccount = read.Text("K_SERVICE") is not null && read.Text("GOOGLE_APPLICATION_CREDENTIALS") is null;
        read.ThrowIfInvalid();
    }

    /// <summary>Checked on use, not at startup, so that a function with no settings still starts listening.</summary>
    /// <exception cref="BackendException">No project is set.</exception>
    public string Project => _project ?? (IsEmulated ? EmulatedProject : throw NoProject());

    public string Database { get; }

    /// <summary>The timeout of one request.</summary>
    public TimeSpan Timeout { get; }

    /// <summary>True on Cloud Run, unless a credentials file is named.</summary>
    public bool UsesAttachedAccount { get; }

    /// <summary>True if any emulator is configured. Then no code may call Google or look for credentials.</summary>
    public bool IsEmulated => _emulators.Values.Any(host => host is not null);

    public string NameOf(Bucket bucket) => $"{_bucketPrefix ?? $"{Project}-plotwire"}-{bucket.Name()}";

    /// <summary>The emulator that <paramref name="setting"/> names, or null for the real service.</summary>
    /// <exception cref="BackendException">Only other services are emulated.</exception>
    public Uri? Emulator(string setting) => _emulators[setting] ?? (IsEmulated
        ? throw new BackendException($"Set {setting} too. Emulators are never mixed with the real services.")
        : null);

    /// <exception cref="BackendException">No project is set, or emulators are in use.</exception>
    public void RequireRealProject()
    {
        if (_project is null || IsEmulated)
        {
            throw NoProject();
        }
    }

    private static BackendException NoProject() => new($"Set {ProjectName} to the ID of a Google Cloud project.");

    private static Uri ParseHost(string text)
    {
        var url = text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}";
        return Uri.TryCreate(url, UriKind.Absolute, out var host) && host.Scheme is "http" or "https"
            ? new Uri(host.GetLeftPart(UriPartial.Authority))
            : throw new FormatException("It is not a host and port such as 127.0.0.1:8085.");
    }
}
