using System.Text;
using System.Text.RegularExpressions;

namespace Plotwire.Channels.Templates;

/// <summary>
/// Carries a variable's value past the Markdown parser. In its slot a value is hex digits between two noncharacters,
/// which mean nothing in Markdown. It is taken out once the structure is settled, so it can only be text.
/// </summary>
internal static partial class VariablePlaceholders
{
    private const char Open = '\uFDD0';
    private const char Close = '\uFDD1';

    public static string Hold(string value) => $"{Open}{Convert.ToHexString(Encoding.UTF8.GetBytes(value))}{Close}";

    public static string Release(string text) => Clean(Slot().Replace(text, ValueOf));

    /// <summary>A value may be the start of an address. Anywhere else in one it is escaped.</summary>
    public static string ReleaseInUrl(string url) =>
        Slot().Replace(url, slot => slot.Index == 0 ? ValueOf(slot) : Uri.EscapeDataString(ValueOf(slot)));

    /// <summary>Leaves one kind of line break, and no character that moves a cursor or reorders text.</summary>
    public static string Clean(string text) => Unprintable().Replace(text.ReplaceLineEndings("\n"), "");

    /// <summary>Makes one space of each run of white space.</summary>
    public static string OneLine(string text) =>
        string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    private static string ValueOf(Match slot) => Encoding.UTF8.GetString(Convert.FromHexString(slot.Groups[1].Value));

    [GeneratedRegex("\uFDD0((?:[0-9A-F]{2})*)\uFDD1")]
    private static partial Regex Slot();

    [GeneratedRegex(@"[\p{Cc}\u202A-\u202E\u2066-\u2069\uFDD0\uFDD1-[\n\t]]")]
    private static partial Regex Unprintable();
}
