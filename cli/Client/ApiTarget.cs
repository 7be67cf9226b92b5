using Plotwire.Cli.Commands;
using Plotwire.Core.Egress;
using Plotwire.Local;

namespace Plotwire.Cli.Client;

/// <summary>The Api URL and the key to use, each with the name of its source.</summary>
internal sealed record ApiTarget(Uri Url, string? UrlSource, string? Key, string? KeySource)
{
    public const string ServerFile = "the state's server.json";

    /// <summary>Uses a flag first, then a setting, then the file that the local <c>serve</c> wrote.</summary>
    /// <exception cref="UsageException">The URL or the key is invalid.</exception>
    public static ApiTarget Find(string? givenUrl, string? givenKey, ServerInfo? local, SettingsReader read)
    {
        (string?, string?) Setting(string name) => (read.Text(name), name);

        var (text, urlSource) = First(
            (givenUrl, "--url"), Setting("PLOTWIRE_URL"), (local?.Url, ServerFile), Setting(Settings.ApiUrlName));
        var url = WebUrl.Parse(text ?? $"http://127.0.0.1:{ServeCommand.DefaultPort}")
            ?? throw new UsageException($"{urlSource} must be an http or https URL.");

        // The local admin key is never sent to another machine.
        var localKey = url.IsLoopback || text == local?.Url ? local?.AdminKey : null;
        var (key, keySource) = First(
            (givenKey, "--key"), Setting("PLOTWIRE_KEY"), Setting(Settings.AdminKeyName), (localKey, ServerFile));
        return (key ?? "").All(letter => letter is > ' ' and <= '~')
            ? new ApiTarget(url, urlSource, key, keySource)
            : throw new UsageException($"A key has only ASCII letters, digits and signs. Correct {keySource}.");
    }

    // The default ToString of a record would print the key.
    public override string ToString() => GuardedHttpClient.OriginOf(Url);

    private static (string? Value, string? Source) First(params (string? Value, string? Source)[] places) =>
        places.FirstOrDefault(place => place.Value is not null);
}
