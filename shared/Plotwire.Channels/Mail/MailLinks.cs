using System.Globalization;
using Plotwire.Channels.Storage;
using Plotwire.Core.Encryption;

namespace Plotwire.Channels.Mail;

/// <summary>
/// The links with which a recipient confirms their address or unsubscribes. A link's token is encrypted, so it needs no
/// storage and cannot be forged. A link is valid only for the address that it was sent to.
/// </summary>
internal sealed class MailLinks(SecretCipher cipher, ChannelSettings settings, TimeProvider clock)
{
    public const string Folder = "mail";
    public const string AddressField = "to";

    private static readonly TimeSpan ConfirmWithin = TimeSpan.FromDays(7);

    public static string PathOf(MailAction action) => $"/{Folder}/{PlainJson.NameOf(action)}";

    /// <summary>
    /// The scope that a link is valid for. An owner can read mail sent through their own server, so a confirmation sent
    /// that way is not valid for the operator's server. A channel has "from" exactly if it has its own server.
    /// </summary>
    public static string ScopeOf(MailAction action, IReadOnlyDictionary<string, string> fields)
    {
        var address = fields.GetValueOrDefault(AddressField, "");
        return action == MailAction.Confirm && fields.ContainsKey("from") ? $"{address}\nown server" : address;
    }

    public Uri For(MailAction action, string channelKey, IReadOnlyDictionary<string, string> fields)
    {
        var api = settings.ApiUrl ?? throw new SettingsException($"E-mail waits until {Settings.ApiUrlName} is set.");
        var scope = Ids.Of(ScopeOf(action, fields));
        var claim = FormattableString.Invariant($"{channelKey} {scope} {clock.GetUtcNow().ToUnixTimeSeconds()}");
        return new Uri($"{api}{PathOf(action)}/{cipher.Encrypt(claim, PathOf(action))}");
    }

    /// <returns>Null if the token is not ours, is for the other action, or has expired.</returns>
    public MailLink? Read(MailAction action, string token)
    {
        if (cipher.Decrypt(token, PathOf(action))?.Split(' ') is not [var channelKey, var scope, var seconds])
        {
            return null;
        }

        var age =
            clock.GetUtcNow() - DateTimeOffset.FromUnixTimeSeconds(long.Parse(seconds, CultureInfo.InvariantCulture));
        return action == MailAction.Confirm && age > ConfirmWithin ? null : new MailLink(action, channelKey, scope);
    }
}

internal sealed record MailLink(MailAction Action, string ChannelKey, string ScopeHash)
{
    public bool IsFor(Channel channel) => Ids.Of(MailLinks.ScopeOf(Action, channel.Fields)) == ScopeHash;
}

internal enum MailAction
{
    Confirm,
    Unsubscribe,
}
