using System.Text.RegularExpressions;

namespace Plotwire.Core.Naming;

/// <summary>
/// Removes possible secrets from text: keys, tokens, chart names, and all of a URL except its origin.
/// </summary>
internal static partial class SecretRedaction
{
    public const string Mask = "…";

    public static string Redact(string text)
    {
        var plain = Url().Replace(text, url => url.Groups["user"].Success || url.Groups["rest"].Length > 0
            ? $"{url.Groups["scheme"]}://{url.Groups["host"]}/{Mask}"
            : url.Value);
        return Token().Replace(plain, $"${{kind}}{Mask}");
    }

    // JSON may spell a slash as \/.
    [GeneratedRegex(
        """(?<scheme>https?):(\\*/){2}(?<user>[^\s"/]*@)?(?<host>[^\s"/\\?#]*)(?<rest>([^\s"\\]|\\+[^\s"\\])*)""",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Url();

    [GeneratedRegex(
        @"(?<kind>whsec_|Bearer )[\w+/=.-]+|(?<kind>pw_\w{1,16}_|charts/[\w-]{1,63}/)[0-9a-f]{32}",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Token();
}
