using System.Collections.Concurrent;
using System.Globalization;
using HandlebarsDotNet;
using Plotwire.Channels.Text;

namespace Plotwire.Channels.Templates;

/// <summary>A validated Handlebars template for a subject or a body.</summary>
internal sealed class MessageTemplate
{
    public const string InvalidCode = "invalid_template";

    private const int MaxCached = 200;
    private const double MaxSteps = 2_000_000;

    // No channel accepts more text than these limits, for one value and for the whole output.
    private const int MaxValueLength = 70_000;
    private const int MaxOutputLength = 1_000_000;

    // A cache, because compiling is much slower than rendering, and most messages share a few templates.
    private static readonly ConcurrentDictionary<(string, string), MessageTemplate> Cache = [];

    private readonly string _field;
    private readonly TemplateSyntax _syntax;
    private readonly HandlebarsTemplate<TextWriter, object, object>? _compiled;

    private MessageTemplate(string source, string field)
    {
        _field = field;
        _syntax = new TemplateSyntax(VariablePlaceholders.Clean(source));
        if (source.Contains("{{", StringComparison.Ordinal))
        {
            var handlebars = Handlebars.Create();
            handlebars.RegisterHelper(TemplateSyntax.ValueHelper, (output, _, arguments) =>
                output.WriteSafeString(
                    VariablePlaceholders.Encode(Excerpt.Of(TemplateVariables.TextOf(arguments[0]), MaxValueLength))));
            _compiled = handlebars.Compile(new StringReader(_syntax.Rewritten));
        }
    }

    /// <exception cref="JobException">The template is invalid. The message gives field and position.</exception>
    public static MessageTemplate Parse(string source, string field)
    {
        if (Cache.Count > MaxCached)
        {
            Cache.Clear();
        }

        try
        {
            return Cache.GetOrAdd((source, field), _ => new MessageTemplate(source, field));
        }
        catch (FormatException fault)
        {
            throw new JobException(InvalidCode, $"{field} {fault.Message}", field);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw Broken(field, fault);
        }
    }

    /// <summary>Renders the template as one line of plain text, which is safe in a header.</summary>
    public string ToLine(TemplateVariables variables) =>
        VariablePlaceholders.OneLine(VariablePlaceholders.Decode(Render(variables)));

    /// <summary>Renders the template as Markdown.</summary>
    public RichText ToText(TemplateVariables variables) => MarkdownReader.Read(Render(variables));

    // Handlebars does no I/O, so any exception from it is permanent, and a retry would not help.
    private static JobException Broken(string field, Exception fault) =>
        new(InvalidCode, $"{field} is broken: {Excerpt.Of(fault.Message, 300)}", field);

    private string Render(TemplateVariables variables)
    {
        if (_compiled is null)
        {
            return _syntax.Rewritten;
        }

        if (Math.Pow(variables.LargestCollection, _syntax.LoopDepth) * _syntax.Tags > MaxSteps)
        {
            throw new JobException(
                ErrorCodes.LimitExceeded, $"{_field} has too many loops for a context of this size.", _field);
        }

        using var output = new BoundedWriter();
        try
        {
            _compiled(output, variables.Root);
        }
        catch (Exception) when (output.IsFull)
        {
            // The output so far is already longer than any channel accepts, so the rest is not needed.
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw Broken(_field, fault);
        }

        return output.ToString();
    }

    /// <summary>Stops rendering when the output is full, as a loop over a large value could run for hours.</summary>
    private sealed class BoundedWriter() : StringWriter(CultureInfo.InvariantCulture)
    {
        public bool IsFull => GetStringBuilder().Length >= MaxOutputLength;

        public override void Write(string? value) =>
            base.Write(IsFull ? throw new OperationCanceledException() : value);
    }
}
