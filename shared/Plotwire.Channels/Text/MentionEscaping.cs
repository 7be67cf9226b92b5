using System.Text.RegularExpressions;

namespace Plotwire.Channels.Text;

/// <summary>
/// Chat services look for mentions after they remove escapes, so escaping cannot stop a mention. A zero-width space
/// can.
/// </summary>
internal static partial class MentionEscaping
{
    public const string ZeroWidthSpace = "\u200B";

    /// <summary>Disables @name, #123 and mentions in angle brackets. An e-mail address is not changed.</summary>
    public static string Escape(string text) => Trigger().Replace(text, $"$0{ZeroWidthSpace}");

    /// <summary>Code is not changed, because no service looks for mentions in it, and people copy it.</summary>
    public static string Escape(TextSpan span) => span.Has(TextSpanStyles.Code) ? span.Text : Escape(span.Text);

    [GeneratedRegex(@"(?<![A-Za-z0-9])@(?!\s)|@(?=everyone|here|channel|all\b)|#(?=\d)|<(?=[!@#]|/?at\b)")]
    private static partial Regex Trigger();
}
