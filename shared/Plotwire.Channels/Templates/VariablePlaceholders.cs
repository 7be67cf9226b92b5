using System.Text;
using System.Text.RegularExpressions;

namespace Plotwire.Channels.Templates;

/// <summary>
/// Hides variable values from the Markdown parser. A placeholder is the value in hex between two Unicode noncharacters,
/// which mean nothing in Markdown. The value is restored after parsing, so it can never become markup.
/// </summary>
internal static partial class VariablePlaceholders
{
    private const char Open = '\uFDD0';
    private const char Close = '\uFDD1';

    public static string Encode(string value) => $"{Open}{Convert.ToHexString(Encoding.UTF8.GetBytes(value))}{Close}";

    public static string Decode(string text) => Clean(Placeholder().Replace(text, ValueOf));

    /// <summary>A value at the start of a URL is restored unchanged. Anywhere else in the URL it is escaped.</summary>
    public static string DecodeInUrl(string url) =>
        Placeholder().Replace(url, placeholder =>
            placeholder.Index == 0 ? ValueOf(placeholder) : Uri.EscapeDataString(ValueOf(placeholder)));

    /// <summary>Normalizes line breaks, and removes control characters and characters that reorder text.</summary>
    public static string Clean(string text) => Unprintable().Replace(text.ReplaceLineEndings("\n"), "");

    /// <summary>Replaces each run of white space with one space.</summary>
    public static string OneLine(string text) =>
        string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    private static string ValueOf(Match placeholder) =>
        Encoding.UTF8.GetString(Convert.FromHexString(placeholder.Groups[1].Value));

    [GeneratedRegex("\uFDD0((?:[0-9A-F]{2})*)\uFDD1")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"[\p{Cc}\u202A-\u202E\u2066-\u2069\uFDD0\uFDD1-[\n\t]]")]
    private static partial Regex Unprintable();
}
