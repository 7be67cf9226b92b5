using System.Text.Unicode;
using Plotwire.Input;

namespace Plotwire.Core.Jobs;

/// <summary>Parses JSON from users, and recovers what it can from invalid JSON.</summary>
internal static class UserJson
{
    private const int RecoveryDepth = 10_000;

    /// <summary>Parses a JSON object whose every string can be read.</summary>
    /// <exception cref="JobException">The JSON is invalid.</exception>
    public static JsonElement Parse(ReadOnlySpan<byte> bytes, Limit depth) =>
        ParseAny(bytes, depth) is { ValueKind: JsonValueKind.Object } job
            ? job
            : throw new JobException(ErrorCodes.InvalidJson, "The body must be a JSON object.");

    /// <summary>Parses any JSON value, and checks that every string in it can be read.</summary>
    /// <exception cref="JobException">The JSON is invalid.</exception>
    public static JsonElement ParseAny(ReadOnlySpan<byte> bytes, Limit depth)
    {
        bytes = WithoutByteOrderMark(bytes);
        if (!Utf8.IsValid(bytes))
        {
            throw new JobException(
                ErrorCodes.InvalidJson,
                bytes is [0x1F, 0x8B, ..]
                    ? "The body is compressed with gzip. Send the JSON uncompressed."
                    : "The body is not valid UTF-8.");
        }

        try
        {
            Inspect(bytes, depth);
            var options = new JsonDocumentOptions { MaxDepth = (int)depth.Value, AllowDuplicateProperties = false };
            return JsonElement.Parse(bytes, options);
        }
        catch (JsonException fault)
        {
            var place = fault.LineNumber is { } line
                ? $" at line {line + 1}, column {fault.BytePositionInLine + 1}"
                : "";
            throw new JobException(ErrorCodes.InvalidJson, $"The JSON is broken{place}: {JsonErrors.Explain(fault)}.");
        }
    }

    /// <summary>
    /// Reads the named top-level fields that come before a syntax error. They may be enough to notify the caller.
    /// </summary>
    public static JsonFields RecoverFields(ReadOnlySpan<byte> bytes, Limit depth, params string[] names)
    {
        bytes = WithoutByteOrderMark(bytes);
        var fields = new List<JsonField>();
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { MaxDepth = RecoveryDepth });
        try
        {
            reader.Read();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var start = (int)reader.TokenStartIndex;
                var name = reader.GetString()!;
                reader.Skip();
                if (NameMatcher.Matches(name, names)
                    && !fields.Exists(field => field.Name == name)
                    && ParseField(bytes[start..(int)reader.BytesConsumed], depth) is { } value)
                {
                    fields.Add(new JsonField(name, value));
                }
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // Keep the fields that were read before the error.
        }

        return new JsonFields(fields);
    }

    private static JsonElement? ParseField(ReadOnlySpan<byte> field, Limit depth)
    {
        try
        {
            return Parse([(byte)'{', .. field, (byte)'}'], depth).EnumerateObject().Single().Value;
        }
        catch (JobException)
        {
            return null;
        }
    }

    // The parser reports too much nesting as a syntax error, and finds a lone surrogate only when the string is read.
    private static void Inspect(ReadOnlySpan<byte> bytes, Limit depth)
    {
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { MaxDepth = (int)depth.Value + 1 });
        while (reader.Read())
        {
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray
                && reader.CurrentDepth >= depth.Value)
            {
                throw new JobException(
                    ErrorCodes.LimitExceeded, $"At byte {reader.BytesConsumed} the JSON nests deeper than {depth}.");
            }

            if (reader.ValueIsEscaped && !CanUnescape(ref reader))
            {
                throw new JobException(
                    ErrorCodes.InvalidJson,
                    $"The text at byte {reader.TokenStartIndex + 1} holds half a surrogate pair.");
            }
        }
    }

    private static bool CanUnescape(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString() is not null;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private static ReadOnlySpan<byte> WithoutByteOrderMark(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes;
}
