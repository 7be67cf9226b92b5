using System.Text;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Egress;
using Plotwire.Data;
using Plotwire.Datasets;

namespace Plotwire.Cli.Files;

internal static class InputFiles
{
    /// <summary>Reads a data file with the same reader and limits as an upload.</summary>
    public static async Task<ReadResult> ReadDataAsync(string path, Limits limits, Dictionary<string, string> overrides)
    {
        await using var content = FileArguments.Open(path);
        return await ReadDataAsync(content, path, limits, overrides);
    }

    public static async Task<ReadResult> ReadDataAsync(
        Stream content, string path, Limits limits, Dictionary<string, string> overrides)
    {
        ReadOptions options;
        try
        {
            options = limits.ForReading().With(overrides);
        }
        catch (TableException fault)
        {
            throw new UsageException(fault.Message);
        }

        var name = Path.GetFileName(path);
        try
        {
            return await ProgressDisplay.ReadingAsync(
                $"Reading {name}", content, () => TableReader.ReadAsync(content, name, options));
        }
        catch (TableException fault)
        {
            throw new CommandException($"{path}: {fault.Message}");
        }
    }

    public static async Task<JsonElement> ReadObjectAsync(string path)
    {
        var limits = new Settings(Environment.GetEnvironmentVariable).Limits;
        return UserJson.Parse((await ReadJobAsync(path, limits)).Span, limits.JsonDepth);
    }

    /// <summary>Reads a job as UTF-8. Stops one byte past the size limit, so that an excess is detected.</summary>
    public static async Task<ReadOnlyMemory<byte>> ReadJobAsync(string path, Limits limits)
    {
        await using var content = FileArguments.Open(path);
        return await ReadJobAsync(content, limits);
    }

    /// <summary>
    /// Whether a UTF-8 or UTF-16 file starts with a JSON object, a comment or a code fence. Rewinds the stream.
    /// </summary>
    public static bool StartsLikeJob(Stream content)
    {
        int first;
        do
        {
            first = content.ReadByte();
        }
        while (first is ' ' or '\t' or '\r' or '\n' or 0 or 0xEF or 0xBB or 0xBF or 0xFE or 0xFF);

        content.Position = 0;
        return first is '{' or '/' or '#' or '`';
    }

    public static async Task<ReadOnlyMemory<byte>> ReadJobAsync(Stream content, Limits limits)
    {
        var (bytes, _) = await content.ReadAtMostAsync(limits.JobBytes.Value + 1, CancellationToken.None);

        // Windows PowerShell and Notepad can save it as UTF-16.
        var encoding = bytes.Span switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return LenientJobJson.ToStrictJson(
            encoding is null ? bytes.Span : Encoding.UTF8.GetBytes(encoding.GetString(bytes.Span[2..])));
    }
}
