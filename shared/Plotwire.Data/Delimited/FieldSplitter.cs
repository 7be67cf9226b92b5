namespace Plotwire.Data;

/// <summary>
/// Splits a record as a spreadsheet does: a quote opens a field only at its start, and closes it only at its end. So
/// the quote in <c>5" pipe</c> is text. A strict parser would read the rest of the file as one field.
/// </summary>
/// <param name="separator">The character between fields. A space means any run of spaces and tabs.</param>
internal sealed class FieldSplitter(char separator)
{
    private readonly List<Range> fields = [];
    private char[] text = new char[256];
    private int length;

    public int Count => fields.Count;

    /// <summary>A field of the last record, without its quotes.</summary>
    public ReadOnlySpan<char> this[int index] => text.AsSpan(fields[index]);

    /// <summary>Splits a record. Returns false if a quote was not closed; that quote is kept as text.</summary>
    public bool Split(ReadOnlySpan<char> record)
    {
        fields.Clear();
        length = 0;
        text = text.Length < record.Length ? new char[record.Length * 2] : text;
        var isClosed = true;
        for (var rest = separator == ' ' ? record.Trim(" \t") : record; ; rest = rest[1..])
        {
            rest = rest.TrimStart(separator == ' ' ? " \t" : " ");
            var start = length;

            // Exports write ="007" to stop a spreadsheet from dropping the leading zeros.
            var opening = rest is ['"', ..] ? 1 : rest is ['=', '"', ..] ? 2 : 0;
            if (opening > 0 && isClosed && ClosingQuote(rest[opening..]) is >= 0 and var closing)
            {
                AppendUnescaped(rest.Slice(opening, closing));
                rest = rest[(opening + closing + 1)..];
                rest = rest[FieldEnd(rest)..];
            }
            else
            {
                isClosed &= opening == 0;
                Append(rest[..FieldEnd(rest)]);
                rest = rest[FieldEnd(rest)..];
            }

            fields.Add(text.AsSpan(start..length) is ['=', '"', .., '"'] ? (start + 2)..(length - 1) : start..length);
            if (rest.IsEmpty)
            {
                return isClosed;
            }
        }
    }

    /// <summary>The index of the closing quote in <paramref name="inside"/>, or -1.</summary>
    public int ClosingQuote(ReadOnlySpan<char> inside)
    {
        for (var at = 0; inside[at..].IndexOf('"') is >= 0 and var next; at++)
        {
            at += next;
            var after = inside[(at + 1)..];
            if (after is ['"', ..])
            {
                at++;
            }
            else if ((separator == ' ' ? after : after.TrimStart(' ')) is var rest
                && (rest.IsEmpty || IsSeparator(rest[0])))
            {
                return at;
            }
        }

        return -1;
    }

    private bool IsSeparator(char letter) => letter == separator || (separator == ' ' && letter == '\t');

    private int FieldEnd(ReadOnlySpan<char> rest) =>
        (separator == ' ' ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator)) is >= 0 and var end
            ? end
            : rest.Length;

    private void AppendUnescaped(ReadOnlySpan<char> inside)
    {
        while (inside.IndexOf("\"\"") is >= 0 and var pair)
        {
            Append(inside[..(pair + 1)]);
            inside = inside[(pair + 2)..];
        }

        Append(inside);
    }

    private void Append(ReadOnlySpan<char> part)
    {
        part.CopyTo(text.AsSpan(length));
        length += part.Length;
    }
}
