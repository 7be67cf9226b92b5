using System.Text;
using System.Text.RegularExpressions;

namespace Plotwire.Channels.Templates;

/// <summary>
/// Validates a template before Handlebars compiles it. Handlebars gives no position for most errors, and some of its
/// features are unsafe with untrusted input: a partial can call itself until the process crashes.
/// </summary>
internal sealed partial class TemplateSyntax
{
    /// <summary>Every variable is rewritten to call this helper, whether it has two braces or three.</summary>
    public const string ValueHelper = "plotwire_value";

    private const int MaxTags = 500;
    private const int MaxDepth = 12;
    private const string Name = @"([\p{L}\p{N}_][\p{L}\p{N}_-]*|\[[^\]\[{}""'\\\r\n]+\])";
    private const string Path = $@"(\.|(\.\./)*@?{Name}([./]{Name})*)";

    private readonly string _source;
    private readonly Stack<(string Name, int Position, bool HasElse)> _open = [];

    /// <exception cref="FormatException">The template is invalid. The message says where.</exception>
    public TemplateSyntax(string source)
    {
        _source = source;
        var rewritten = new StringBuilder();
        var position = 0;
        while (Opening().Match(source, position) is { Success: true, Index: var start })
        {
            var tag = Tag().Match(source, start);
            if (!tag.Success || ++Tags > MaxTags)
            {
                throw Error(start, tag.Success ? $"a template has at most {MaxTags} tags" : "this {{ has no }}");
            }

            rewritten.Append(source, position, start - position).Append(Rewrite(tag));
            position = start + tag.Length;

            // Handlebars would read a brace directly after a tag as part of the tag.
            rewritten.Append(source.AsSpan(position) is ['}', ..] ? VariablePlaceholders.Encode("") : "");
        }

        if (_open.TryPeek(out var block))
        {
            throw Error(block.Position, $"{Braced($"#{block.Name}")} has no {Braced($"/{block.Name}")}");
        }

        Rewritten = rewritten.Append(source, position, source.Length - position).ToString();
    }

    /// <summary>The rewritten template, which is passed to Handlebars.</summary>
    public string Rewritten { get; }

    public int Tags { get; }

    /// <summary>The maximum nesting depth of loops.</summary>
    public int LoopDepth { get; private set; }

    private static string Braced(string content) => "{{" + content + "}}";

    private string Rewrite(Match tag)
    {
        var (left, right) = (tag.Groups["left"].Value, tag.Groups["right"].Value);
        var content = VariablePlaceholders.OneLine(tag.Groups["content"].Value);
        if (content.StartsWith('!'))
        {
            return Braced("! ");
        }

        var form = Form().Match(content);
        if (form.Groups["opens"].Success)
        {
            Open(form.Groups["opens"].Value, tag.Index);
        }
        else if (form.Groups["closes"].Success)
        {
            Close(form.Groups["closes"].Value, tag.Index);
        }
        else if (form.Groups["else"].Success)
        {
            Else(isLast: content == "else", tag.Index);
        }
        else
        {
            content = form.Success
                ? $"{ValueHelper} {form.Groups["variable"].Value}"
                : throw Error(
                    tag.Index,
                    $"{Excerpt.Of(tag.Value, 40)} is not a variable, or #if, #unless, #each or #with on a variable");
        }

        return Braced(left + content + right);
    }

    private void Open(string name, int position)
    {
        _open.Push((name, position, HasElse: false));
        LoopDepth = Math.Max(LoopDepth, _open.Count(block => block.Name == "each"));
        if (_open.Count > MaxDepth)
        {
            throw Error(position, $"blocks nest at most {MaxDepth} deep");
        }
    }

    private void Close(string name, int position)
    {
        if (!_open.TryPop(out var block) || block.Name != name)
        {
            var expected = block.Name is null ? "no block is open" : $"the open block is {Braced($"#{block.Name}")}";
            throw Error(position, $"{Braced($"/{name}")} has no matching opening tag: {expected}");
        }
    }

    private void Else(bool isLast, int position)
    {
        if (!_open.TryPop(out var block) || block.HasElse)
        {
            throw Error(position, "this {{else}} has no matching block");
        }

        _open.Push(block with { HasElse = isLast });
    }

    private FormatException Error(int position, string problem)
    {
        var before = _source.AsSpan(0, position);
        return new FormatException(
            $"is broken at line {before.Count('\n') + 1}, column {position - before.LastIndexOf('\n')}: {problem}.");
    }

    // One backslash escapes a tag. Two backslashes mean a literal backslash.
    [GeneratedRegex(@"(?<!(?<!\\)\\\{?)\{\{")]
    private static partial Regex Opening();

    [GeneratedRegex(
        @"\G\{\{((?<content>!--.*?--)|(?<left>~?)(\{(?<content>[^{}]*?)\}|(?<content>[^{}]*?))(?<right>~?))\}\}",
        RegexOptions.ExplicitCapture | RegexOptions.Singleline)]
    private static partial Regex Tag();

    [GeneratedRegex(
        $"^(#(?<opens>if|unless|each|with) {Path}|/(?<closes>[a-z]{{1,20}})|(?<else>else( if {Path})?)"
            + $"|(& ?)?(?<variable>{Path}))$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}
