using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Plotwire.ProbeModules.Blackbox;

/// <summary>Rewrites the parts of a Go regular expression that have another syntax or meaning in .NET.</summary>
internal sealed partial class GoRegexSyntax
{
    private const string AnyClass = @"(?<class>\[:\^?[a-z]+:\]|\\[dswDSW]|\\[pP]([A-Z]|\{[^}]*\}))";
    private const string AnyCharacter = @"\\x\{[0-9A-Fa-f]{1,6}\}|\\x[0-9A-Fa-f]{2}|\\[0-7]{1,3}|\\.|.";

    private static readonly Dictionary<string, string> Classes = new()
    {
        [@"\d"] = "0-9",
        [@"\s"] = @"\t\n\f\r ",
        [@"\w"] = "0-9A-Za-z_",
        [@"\D"] = @"\x00-/:-\uFFFF",
        [@"\S"] = @"\x00-\x08\v\x0E-\x1F!-\uFFFF",
        [@"\W"] = @"\x00-/:-@\[-\^`{-\uFFFF",
        ["[:alnum:]"] = "0-9A-Za-z",
        ["[:alpha:]"] = "A-Za-z",
        ["[:ascii:]"] = @"\x00-\x7F",
        ["[:blank:]"] = @"\t ",
        ["[:cntrl:]"] = @"\x00-\x1F\x7F",
        ["[:digit:]"] = "0-9",
        ["[:graph:]"] = "!-~",
        ["[:lower:]"] = "a-z",
        ["[:print:]"] = " -~",
        ["[:punct:]"] = @"!-/:-@\[-`{-~",
        ["[:space:]"] = @"\t-\r ",
        ["[:upper:]"] = "A-Z",
        ["[:word:]"] = "0-9A-Za-z_",
        ["[:xdigit:]"] = "0-9A-Fa-f",
    };

    private readonly Dictionary<string, int> _names = [];
    private readonly Stack<bool> _wasMultiline = [];
    private bool _isMultiline;
    private int _groups;

    /// <returns>The expression for .NET, and the number of each named group.</returns>
    public static (string Pattern, Dictionary<string, int> Groups) Translate(string pattern)
    {
        var syntax = new GoRegexSyntax();
        return (Token().Replace(pattern, syntax.Rewrite), syntax._names);
    }

    private static string RewriteEscape(string escape) => escape switch
    {
        ['\\', 'p' or 'P', var category] => $"{escape[..2]}{{{category}}}",
        ['\\', 'x', '{', .. var digits, '}'] => Regex.Escape(
            Rune.TryCreate(int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture), out var rune)
                ? rune.ToString()
                : throw new FormatException("names a character that does not exist")),
        @"\_" => "_",
        _ => escape,
    };

    private static string RewriteMember(Match member) => (member.Groups["low"], member.Groups["high"]) switch
    {
        ({ Success: false }, _) => RewriteClass(member.Value),
        _ when member.Groups["class"].Success => throw new FormatException("has a range that ends in a class"),
        (var only, { Success: false }) => RewriteCharacter(only.Value),
        var (low, high) => $"{RewriteCharacter(low.Value)}-{RewriteCharacter(high.Value)}",
    };

    private static string RewriteClass(string name) => Classes.GetValueOrDefault(name) ?? name switch
    {
        ['[', ':', '^', ..] => throw new UnsupportedValueException("has a [:^class:], which is not supported"),
        ['[', ..] => throw new FormatException("has a [:class:] that does not exist"),
        _ => RewriteEscape(name),
    };

    // .NET would read a bare hyphen after an expanded class as a range, and a bracket as a class subtraction.
    private static string RewriteCharacter(string character) => RewriteEscape(character) switch
    {
        "-" or @"\-" => @"\x2D",
        "[" => @"\[",
        "]" => @"\]",
        var other => other,
    };

    private string Rewrite(Match token)
    {
        switch (token.Value)
        {
            // Outside multiline mode, .NET's $ also matches before a closing newline.
            case "$":
                return _isMultiline ? "$" : @"\z";
            case ")":
                _isMultiline = _wasMultiline.TryPop(out var was) && was;
                return ")";
            case ['(', ..]:
                return Open(token);
            case ['[', '^', .. var members, ']']:
                return $"[^{Member().Replace(members, RewriteMember)}]";
            case ['[', .. var members, ']']:
                return $"[{Member().Replace(members, RewriteMember)}]";
            case ['\\', 'Q', ..]:
                return Regex.Escape(token.Groups["quoted"].Value);
            case @"\D" or @"\S" or @"\W":
                return $"[^{Classes[token.Value.ToLowerInvariant()]}]";
            default:
                return Classes.TryGetValue(token.Value, out var range) ? $"[{range}]" : RewriteEscape(token.Value);
        }
    }

    private string Open(Match token)
    {
        if (!token.Value.EndsWith(')'))
        {
            _wasMultiline.Push(_isMultiline);
        }

        if (token.Groups["flags"] is { Success: true, Value: var flags })
        {
            _isMultiline = flags.Contains('m') ? flags.Split('-')[0].Contains('m') : _isMultiline;
            return flags.Contains('U')
                ? throw new UnsupportedValueException("has the flag U, which is not supported")
                : token.Value;
        }

        // .NET numbers named groups after all others, but Go numbers groups in order. So the names are removed.
        _names[token.Groups["name"].Value] = ++_groups;
        return "(";
    }

    [GeneratedRegex(
        """
        \\Q(?<quoted>.*?)(\\E|\z) | \\x\{[0-9A-Fa-f]{1,6}\} | \\[pP][A-Z] | \\.
        | \[\^?\]?(?>\[:\^?[a-z]+:\]|\\.|[^\]])*\]
        | \(\?P?<(?<name>\w+)> | \(\?(?<flags>[imsU-]*)[:)] | [()$]
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Token();

    // Inside brackets, Go reads a class, a range or a character. A class cannot start a range.
    [GeneratedRegex(
        $"{AnyClass}|(?<low>{AnyCharacter})(-(?<high>{AnyClass}|{AnyCharacter}))?",
        RegexOptions.ExplicitCapture | RegexOptions.Singleline)]
    private static partial Regex Member();
}
