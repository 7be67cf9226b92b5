using Plotwire.Core.Egress;

namespace Plotwire.Local;

/// <summary>The folder that holds all the data of <c>serve</c>. It is locked until this object is disposed.</summary>
internal sealed class StateFolder : IDisposable
{
    public const string DefaultPath = ".plotwire";
    public const string ServerFileName = "server.json";
    public const string DatabaseName = "plotwire.db";

    private const int ServerFileFormat = 1;

    private readonly FileStream _lock;

    /// <exception cref="SettingsException">The folder is in use, or cannot be written.</exception>
    public StateFolder(string path)
    {
        Root = Path.GetFullPath(path);
        var lockPath = Path.Combine(Root, "lock");
        try
        {
            CreatePrivate(Root);
            Directory.CreateDirectory(Uploads);

            // The system drops this lock when the process dies, so a crash leaves nothing to clean up.
            _lock = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(lockPath))
        {
            var where = ReadServerFile(Root)?.Url is { } url ? $" at {url}" : "";
            throw new SettingsException(
                $"Another `plotwire serve`{where} is already using {Root}. Stop it, or give this one another --state.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new SettingsException($"{Root} cannot hold the state: {fault.Message}");
        }
    }

    public string Root { get; }

    public string Database => Path.Combine(Root, DatabaseName);

    public string Objects => Path.Combine(Root, "objects");

    public string ServerFile => Path.Combine(Root, ServerFileName);

    /// <summary>The folder where users put files to upload them.</summary>
    public string Uploads => Path.Combine(Root, "uploads");

    /// <summary>The folder for the messages of topics that users' own subscribers read.</summary>
    public string Topics => Path.Combine(Root, "topics");

    /// <summary>What a client on this machine needs to find the server. Null if none has run in that folder.</summary>
    public static ServerInfo? ReadServerFile(string root)
    {
        var path = Path.Combine(root, ServerFileName);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            var json = JsonElement.Parse(File.ReadAllBytes(path));
            string Text(string name) => json.GetProperty(name).GetString()!;
            string? Optional(string name) => json.TryGetProperty(name, out _) ? Text(name) : null;
            return new ServerInfo(Text("admin_key"), Text("webhook_secret"), Optional("url"), Optional("channel_key"));
        }
        catch (Exception fault) when (fault is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new SettingsException($"{path} is damaged. Restore it, or delete it to get a new key and secret.");
        }
    }

    /// <summary>The secrets that are used when their settings are unset. The first start generates them.</summary>
    public ServerInfo ReadOrMakeSecrets()
    {
        var kept = ReadServerFile(Root) ?? new($"pw_admin_{Ids.Random()}", WebhookSigner.NewSecret(), Url: null);
        return kept.ChannelKey is null ? Save(kept with { ChannelKey = $"pw_channels_{Ids.Random()}" }) : kept;
    }

    public ServerInfo Save(ServerInfo server)
    {
        var path = ServerFile;
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using (var file = new FileStream($"{path}.new", options))
        {
            file.Write(PlainJson.Object(json =>
            {
                json.WriteNumber("format", ServerFileFormat);
                json.WriteString("admin_key", server.AdminKey);
                json.WriteString("webhook_secret", server.WebhookSecret);
                json.WriteIfPresent("channel_key", server.ChannelKey);
                json.WriteIfPresent("url", server.Url);
            }).Span);
            file.Flush(flushToDisk: true);
        }

        File.Move($"{path}.new", path, overwrite: true);
        return server;
    }

    public void Dispose() => _lock.Dispose();

    private static void CreatePrivate(string folder) => _ = OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(folder)
        : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
}

internal sealed record ServerInfo(string AdminKey, string WebhookSecret, string? Url, string? ChannelKey = null);
