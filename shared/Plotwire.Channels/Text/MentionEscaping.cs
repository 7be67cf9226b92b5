using System.Text.RegularExpressions;

namespace Plotwire.Channels.Text;

/// <summary>
/// Chat services find mentions in text after its escapes are gone, so no escape stops one. An invisible character does.
/// </summary>
internal static partial class MentionEscaping
{
    public const string ZeroWidthSpace = "\u200B";

    /// <summary>Breaks @name, #123 and the forms in angle brackets. An e-mail address stays whole.</summary>
    public static string Defuse(string text) => Trigger().Replace(text, $"$0{ZeroWidthSpace}");

    /// <summary>No service looks inside code, and people copy it, so that stays as it is.</summary>
    public static string Defuse(TextSpan span) => span.Has(TextSpanStyles.Code) ? span.Text : Defuse(span.Text);

    [GeneratedRegex(@"(?<![A-Za-z0-9])@(?!\s)|@(?=everyone|here|channel|all\b)|#(?=\d)|<(?=[!@#]|/?at\b)")]
    private static partial Regex Trigger();
}
