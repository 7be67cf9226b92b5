using System.Xml;

namespace Plotwire.Data;

/// <summary>Collects the warnings and bad rows of one read, and limits the length of both lists.</summary>
internal sealed class ReadLog
{
    public const int MaxEntries = 20;

    private const int MaxValueLength = 80;
    private const int MaxWarningLength = 500;

    private readonly List<string> warnings = [];
    private readonly List<BadRow> badRows = [];

    public int BadRowCount { get; private set; }

    public BadRow? FirstBadRow => badRows.MinBy(row => row.Line);

    /// <summary>Why reading failed. A library's message is about its own code, so only our own is repeated.</summary>
    public static string Explain(Exception error) => error switch
    {
        TableException => Shorten(error.Message, 200),
        InvalidDataException when error.Source == typeof(ReadLog).Assembly.GetName().Name => error.Message,
        XmlException broken => $"Its XML is broken on line {broken.LineNumber}, column {broken.LinePosition}.",
        _ => "It may be incomplete. Download it or save it again.",
    };

    public static string Shorten(ReadOnlySpan<char> text, int length = MaxValueLength)
    {
        if (text.Length <= length)
        {
            return text.ToString();
        }

        var end = char.IsLowSurrogate(text[length]) ? length - 1 : length;
        return $"{text[..end]}…";
    }

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    public void Warn(string sentence) => warnings.Add(Shorten(sentence, MaxWarningLength));

    /// <summary>Counts a bad row, and describes it if it is among the first.</summary>
    public void Reject(int line, Func<BadRow?> describe)
    {
        BadRowCount++;
        if (badRows.Count == MaxEntries && line >= badRows[^1].Line)
        {
            return;
        }

        if (describe() is { } row)
        {
            var after = badRows.FindLastIndex(other => other.Line <= line);
            badRows.Insert(after + 1, row with { Value = Shorten(row.Value) });
            if (badRows.Count > MaxEntries)
            {
                badRows.RemoveAt(MaxEntries);
            }
        }
    }

    public ReadReport AddTo(ReadReport report)
    {
        List<string> sentences = FirstBadRow is { } first
            ? [$"{Count(BadRowCount, "row")} could not be read whole. {Describe(first)}", .. warnings]
            : warnings;
        if (sentences.Count > MaxEntries)
        {
            sentences =
                [.. sentences[..(MaxEntries - 1)], $"There are {sentences.Count - MaxEntries + 1:N0} more warnings."];
        }

        return report with { Warnings = sentences, BadRows = badRows, BadRowCount = BadRowCount };
    }

    public static string Describe(BadRow row) => row.Column is null
        ? $"Line {row.Line}: '{row.Value}' {row.Reason}."
        : $"Line {row.Line}, column '{Shorten(row.Column)}': '{row.Value}' {row.Reason}.";
}
