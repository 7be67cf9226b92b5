using System.Text;

namespace Plotwire.Cli.Files;

/// <summary>Makes strict JSON of a job file that a person wrote, or copied from a Markdown page.</summary>
internal static class LenientJobJson
{
    /// <summary>
    /// Replaces comments, code fences and trailing commas with spaces. Everything else keeps its line and column, so
    /// a later error still points to the right place in the file.
    /// </summary>
    public static byte[] ToStrictJson(ReadOnlySpan<byte> text)
    {
        var json = text.ToArray();
        var previous = -1;
        for (int at = 0, length; at < json.Length; at += length)
        {
            length = TokenLength(json.AsSpan(at));
            if (json.AsSpan(at, length) is [(byte)'#' or (byte)'`', ..] or [(byte)'/', _, ..])
            {
                foreach (ref var letter in json.AsSpan(at, length))
                {
                    letter = letter is (byte)'\r' or (byte)'\n' ? letter : (byte)' ';
                }
            }
            else if (json[at] > ' ')
            {
                if (json[at] is (byte)'}' or (byte)']' && previous >= 0 && json[previous] == ',')
                {
                    json[previous] = (byte)' ';
                }

                previous = at;
            }
        }

        return json;
    }

    /// <summary>
    /// The names of the outermost object's fields, even of those after a value that is not JSON. JSON Lines has no
    /// single outermost object, and so gives no names.
    /// </summary>
    public static HashSet<string> FieldNames(ReadOnlySpan<byte> json)
    {
        var names = new HashSet<string>();
        var depth = 0;
        for (int at = 0, length; at < json.Length; at += length)
        {
            length = TokenLength(json[at..]);
            if (depth == 0 && json[at] == '{' && names.Count > 0)
            {
                return [];
            }

            depth += json[at] is (byte)'{' or (byte)'[' ? 1 : json[at] is (byte)'}' or (byte)']' ? -1 : 0;
            if (depth == 1 && json[at] == '"' && json[(at + length)..].TrimStart(" \t\r\n"u8) is [(byte)':', ..])
            {
                names.Add(Encoding.UTF8.GetString(json.Slice(at, length).Trim((byte)'"')));
            }
        }

        return names;
    }

    /// <summary>The length of the string, comment or code fence that the text starts with, or else 1.</summary>
    private static int TokenLength(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'"', ..] => StringLength(text),
        [(byte)'/', (byte)'*', .. var rest] when rest.IndexOf("*/"u8) is var end => end < 0 ? text.Length : end + 4,
        [(byte)'/', (byte)'/', ..] or [(byte)'#', ..] => LengthBefore(text, "\r\n"u8),
        [(byte)'`', ..] => LengthBefore(text, "\r\n{"u8),
        _ => 1,
    };

    private static int LengthBefore(ReadOnlySpan<byte> text, ReadOnlySpan<byte> ends) =>
        text.IndexOfAny(ends) is >= 0 and var end ? end : text.Length;

    private static int StringLength(ReadOnlySpan<byte> text)
    {
        var at = 1;
        while (at < text.Length && text[at] != '"')
        {
            at += text[at] == '\\' ? 2 : 1;
        }

        return Math.Min(at + 1, text.Length);
    }
}
