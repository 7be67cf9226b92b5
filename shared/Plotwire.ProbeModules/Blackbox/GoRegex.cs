using System.Globalization;
using System.Text.RegularExpressions;

namespace Plotwire.ProbeModules.Blackbox;

/// <summary>A regular expression in Go's syntax. As in Go, matching takes time in proportion to the text.</summary>
internal sealed partial class GoRegex
{
    private const int MaxLength = 2_000;

    // Linear-time matching can still be slow for a large pattern on a large body.
    private static readonly TimeSpan MatchTimeout = TimeSpan.FromSeconds(2);

    private readonly string _text;
    private readonly Regex _regex;
    private readonly Dictionary<string, int> _groups;

    /// <exception cref="FormatException">The pattern is not valid in Go, or is too large.</exception>
    public GoRegex(string text)
    {
        _text = text.Length <= MaxLength ? text : throw new FormatException($"has more than {MaxLength} characters");
        try
        {
            (var translated, _groups) = GoRegexSyntax.Translate(text);
            _regex = new Regex(translated, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant, MatchTimeout);
        }
        catch (RegexParseException fault) when (fault.Error == RegexParseError.UnrecognizedUnicodeProperty)
        {
            throw new UnsupportedValueException(
                @"has a \p that is not a Unicode category, and scripts are not supported");
        }
        catch (RegexParseException fault)
        {
            var cause = WordStart().Replace(fault.Error.ToString(), " $0").ToLowerInvariant();
            throw new FormatException($"is not a regular expression:{cause}");
        }
        catch (NotSupportedException)
        {
            throw new FormatException("repeats too much, or has a lookaround or a backreference, which Go lacks too");
        }
    }

    public bool IsMatch(string text) => _regex.IsMatch(text);

    public Match Match(string text) => _regex.Match(text);

    /// <summary>Fills in <c>$1</c>, <c>${1}</c> and <c>${name}</c>. <c>$$</c> is a dollar sign.</summary>
    public string Expand(string template, Match match) => Reference().Replace(template, reference =>
    {
        var name = reference.Groups["name"].Value;
        var isKnown = int.TryParse(name, CultureInfo.InvariantCulture, out var group)
            || _groups.TryGetValue(name, out group);
        return name.Length == 0 ? "$" : isKnown ? match.Groups[group].Value : "";
    });

    public override string ToString() => _text;

    [GeneratedRegex(@"\$(\$|(?<name>\w+)|\{(?<name>\w+)\})", RegexOptions.ExplicitCapture)]
    private static partial Regex Reference();

    [GeneratedRegex("[A-Z]")]
    private static partial Regex WordStart();
}
