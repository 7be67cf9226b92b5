using System.Text.Json;

namespace Plotwire.Charts;

/// <summary>Reads the options of one JSON object, and notices the ones that nobody asked for.</summary>
internal sealed class OptionReader
{
    private readonly Dictionary<string, (string Name, JsonElement Value)> unread = [];
    private readonly List<string> known = [];
    private readonly List<string> given = [];
    private readonly string prefix;

    public OptionReader(JsonElement options, string prefix, WarningList warnings)
    {
        this.prefix = prefix;
        Warnings = warnings;
        foreach (var property in options.EnumerateObject())
        {
            var name = NameOf(property);
            unread[Spelling.Fold(name)] = (name, property.Value);
        }
    }

    public WarningList Warnings { get; }

    /// <summary>The documented name of every option asked for so far.</summary>
    public IReadOnlyList<string> Known => known;

    /// <summary>Those of <see cref="Known"/> that the object sets.</summary>
    public IReadOnlyList<string> Given => given;

    /// <summary>The option under its documented name or another spelling. JSON's null counts as absent.</summary>
    public Option? Find(string name, params ReadOnlySpan<string> otherSpellings)
    {
        known.Add(name);
        var found = Take(name);
        foreach (var spelling in otherSpellings)
        {
            var other = Take(spelling);
            if (found is { } first && other is { } second && !first.Raw.SequenceEqual(second.Raw))
            {
                Warnings.Add($"'{first.Field}' and '{second.Field}' are one option; '{first.Field}' is used.");
            }

            found ??= other;
        }

        if (found is not null)
        {
            given.Add(name);
        }

        return found;
    }

    public Option Require(string name, params ReadOnlySpan<string> otherSpellings) =>
        Find(name, otherSpellings) ?? throw ChartException.InvalidJob(prefix + name, $"'{prefix}{name}' is missing.");

    public void Skip(ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            known.Add(name);

            // Whoever does read these fields knows only the exact spelling, so any other deserves its warning.
            if (Take(name) is { } other && other.Field != prefix + name)
            {
                WarnOf(other.Field[prefix.Length..]);
            }
        }
    }

    public void WarnOfUnknown()
    {
        foreach (var (name, _) in unread.Values.TakeWhile(_ => !Warnings.IsFull))
        {
            WarnOf(name);
        }
    }

    private void WarnOf(string name) => Warnings.Add(
        $"Unknown option {PlainText.Quote(prefix + name)} is ignored.{Spelling.DidYouMean(name, known)}");

    private Option? Take(string spelling) =>
        unread.Count > 0
        && unread.Remove(Spelling.Fold(spelling), out var entry)
        && entry.Value.ValueKind != JsonValueKind.Null
            ? new Option(prefix + entry.Name, entry.Value, Warnings)
            : null;

    public string NameOf(JsonProperty property)
    {
        try
        {
            return PlainText.Clean(property.Name, PlainText.LabelLength);
        }
        catch (InvalidOperationException)
        {
            var field = prefix.Length == 0 ? "job" : prefix.TrimEnd('.');
            throw ChartException.InvalidJob(field, $"'{field}' has a field whose name is not valid Unicode.");
        }
    }
}
