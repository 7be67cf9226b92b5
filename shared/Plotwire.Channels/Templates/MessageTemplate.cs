using System.Collections.Concurrent;
using System.Globalization;
using HandlebarsDotNet;
using Plotwire.Channels.Text;
using Plotwire.Core.Jobs;
using Plotwire.Core.Naming;

namespace Plotwire.Channels.Templates;

/// <summary>A subject or a body with Handlebars variables, which is known to be sound.</summary>
internal sealed class MessageTemplate
{
    public const string InvalidCode = "invalid_template";

    private const int MostKept = 200;
    private const double MostSteps = 2_000_000;

    // No channel takes more than this much of one value, or of all of them.
    private const int LongestValue = 70_000;
    private const int LongestOutput = 1_000_000;

    // Compiling takes far longer than filling in, and most messages share a few templates.
    private static readonly ConcurrentDictionary<(string, string), MessageTemplate> Kept = [];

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
                output.WriteSafeString(VariablePlaceholders.Hold(Excerpt.Of(TemplateVariables.TextOf(arguments[0]), LongestValue))));
            _compiled = handlebars.Compile(new StringReader(_syntax.Rewritten));
        }
    }

    /// <exception cref="JobException">It is broken. The message names the field and the position.</exception>
    public static MessageTemplate Parse(string source, string field)
    {
        if (Kept.Count > MostKept)
        {
            Kept.Clear();
        }

        try
        {
            return Kept.GetOrAdd((source, field), _ => new MessageTemplate(source, field));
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

    /// <summary>Fills it in as one line of plain text, which can be a header.</summary>
    public string ToLine(TemplateVariables variables) => VariablePlaceholders.OneLine(VariablePlaceholders.Release(Fill(variables)));

    /// <summary>Fills it in as Markdown.</summary>
    public RichText ToText(TemplateVariables variables) => MarkdownReader.Read(Fill(variables));

    // Handlebars does no I/O, so whatever it throws, of whatever type, it would throw again.
    private static JobException Broken(string field, Exception fault) =>
        new(InvalidCode, $"{field} is broken: {Excerpt.Of(fault.Message, 300)}", field);

    private string Fill(TemplateVariables variables)
    {
        if (_compiled is null)
        {
            return _syntax.Rewritten;
        }

        if (Math.Pow(variables.LargestCollection, _syntax.LoopDepth) * _syntax.Tags > MostSteps)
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
            // No channel takes even what is there.
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw Broken(_field, fault);
        }

        return output.ToString();
    }

    /// <summary>Stops the template once it is full, since a loop over a large value could go on for hours.</summary>
    private sealed class BoundedWriter() : StringWriter(CultureInfo.InvariantCulture)
    {
        public bool IsFull => GetStringBuilder().Length >= LongestOutput;

        public override void Write(string? value) =>
            base.Write(IsFull ? throw new OperationCanceledException() : value);
    }
}
