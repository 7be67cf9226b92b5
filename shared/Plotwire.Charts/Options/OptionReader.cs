using System.Text.Json;

namespace Plotwire.Charts;

/// <summary>Reads the chart options of one JSON object, and warns of the fields that no code asked for.</summary>
internal sealed class OptionReader
{
    private readonly JsonFields fields;
    private readonly HashSet<JsonField> read = new(ReferenceEqualityComparer.Instance);
    private readonly List<OptionReader> nested = [];
    private readonly List<string> known = [];
    private readonly List<string> given = [];
    private readonly string prefix;

    public OptionReader(JsonElement options, string prefix, WarningList warnings)
    {
        this.prefix = prefix;
        Warnings = warnings;
        fields = new JsonFields(FieldsOf(options, prefix.Length == 0 ? "job" : prefix.TrimEnd('.')));
    }

    public WarningList Warnings { get; }

    /// <summary>The documented name of every option asked for so far.</summary>
    public IReadOnlyList<string> Known => known;

    /// <summary>The options of <see cref="Known"/> that the object sets.</summary>
    public IReadOnlyList<string> Given => given;

    /// <summary>The fields of an object, with names that are safe to draw and to quote.</summary>
    public static List<JsonField> FieldsOf(JsonElement source, string path)
    {
        try
        {
            return JsonFields.Enumerate(source)
                .ConvertAll(field => field with { Name = PlainText.Clean(field.Name, PlainText.LabelLength) });
        }
        catch (InvalidOperationException)
        {
            throw ChartException.InvalidJob(path, $"'{path}' has a field whose name is not valid Unicode.");
        }
    }

    /// <summary>
    /// Finds an option by its documented name, which comes first, or by one of its aliases. Of two spellings of one
    /// name, the later one is used, so that a program can append its overrides to its defaults.
    /// </summary>
    public JobOption? Find(params ReadOnlySpan<string> names)
    {
        known.Add(names[0]);
        JobOption? found = null;
        foreach (var name in names)
        {
            found = FirstOf(found, fields.Spellings(name).Reverse());
        }

        if (found is not null)
        {
            given.Add(names[0]);
        }

        return found;
    }

    public JobOption Require(params ReadOnlySpan<string> names) =>
        Find(names) ?? throw ChartException.InvalidJob(prefix + names[0], $"'{prefix}{names[0]}' is missing.");

    /// <summary>Accepts fields that other code reads.</summary>
    public void Skip(ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            known.Add(name);
            FirstOf(null, fields.FindAll(name));
        }
    }

    /// <summary>A reader for an object inside this one. <see cref="WarnOfUnknown"/> covers that object too.</summary>
    public OptionReader Nested(JobOption option)
    {
        nested.Add(new OptionReader(option.Json, option.Field + ".", Warnings));
        return nested[^1];
    }

    public void WarnOfUnknown()
    {
        nested.ForEach(reader => reader.WarnOfUnknown());
        foreach (var (name, _) in fields.All.Where(read.Add).TakeWhile(_ => !Warnings.IsFull))
        {
            Warnings.Add(
                $"Unknown option {PlainText.Quote(prefix + name)} is ignored.{NameMatcher.DidYouMean(name, known)}");
        }
    }

    /// <summary>Marks the fields as read, and warns of each one that differs from the first that is set.</summary>
    private JobOption? FirstOf(JobOption? found, IEnumerable<JsonField> candidates)
    {
        foreach (var field in candidates)
        {
            if (!read.Add(field) || field.IsNull)
            {
                continue;
            }

            var option = new JobOption(prefix + field.Name, field.Value, this);
            if (found is { } first && !first.Raw.SequenceEqual(option.Raw))
            {
                Warnings.Add($"'{first.Field}' and '{option.Field}' are one option; '{first.Field}' is used.");
            }

            found ??= option;
        }

        return found;
    }
}
