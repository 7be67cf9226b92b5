using System.Collections.Frozen;
using System.IO.Compression;
using System.Security.Cryptography;

namespace Plotwire.Functions.Api.WebConsole;

/// <summary>One of the console's embedded files. It is read and compressed on first use.</summary>
internal sealed record ConsoleFile(string ContentType, string Tag, byte[] Plain, byte[] Gzipped)
{
    private const string Folder = "console/";

    // A build on Windows names folders with backslashes.
    private static readonly FrozenDictionary<string, Lazy<ConsoleFile>> Files = typeof(ConsoleFile).Assembly
        .GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(
            name => name[Folder.Length..].Replace('\\', '/'), name => new Lazy<ConsoleFile>(() => Load(name)));

    public static ConsoleFile? Find(string path) => Files.GetValueOrDefault(path)?.Value;

    private static ConsoleFile Load(string resource)
    {
        using var content = typeof(ConsoleFile).Assembly.GetManifestResourceStream(resource)!;
        var plain = new byte[content.Length];
        content.ReadExactly(plain);

        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(plain);
        }

        // The ETag is weak, because the plain and the gzip response share it.
        var tag = $"W/\"{Convert.ToHexStringLower(SHA256.HashData(plain), 0, 12)}\"";
        return new ConsoleFile(ContentTypeOf(resource), tag, plain, packed.ToArray());
    }

    private static string ContentTypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".svg" => "image/svg+xml",
        ".ttf" => "font/ttf",
        _ => "application/octet-stream",
    };
}
