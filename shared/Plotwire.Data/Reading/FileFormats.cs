using System.IO.Compression;

namespace Plotwire.Data;

/// <summary>Detects a file's format from its first bytes, decompresses it and calls that format's reader.</summary>
internal static class FileFormats
{
    private const int MaxLayers = 3;

    /// <summary>Reads the file's table, or returns null if the file is not a table.</summary>
    public static Table? Read(ByteSource source, string fileName, ReadContext context, int layer = 0)
    {
        if (layer > MaxLayers)
        {
            throw TableException.LimitExceeded($"The file is past the limit of {MaxLayers} layers of compression.");
        }

        return source.Peek() switch
        {
            [0x1F, 0x8B, ..] => ReadGzip(source, fileName, context, layer),
            [(byte)'P', (byte)'K', 3, 4, ..] => ReadZip(source.ReadToEnd(), context, layer),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ', ..] =>
                ParquetFile.Read(source.ReadToEnd(), context),
            [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, ..] =>
                Workbook.ReadBinary(source.ReadToEnd(), fileName, context),
            var start when !EncodingGuess.IsBinary(start) =>
                TextFile.Read(new DecodedText(source, context), fileName, context),
            _ when FileNames.HasTableExtension(fileName) => throw TableException.InvalidData(
                "The file is not what its name says: it is neither text, a workbook nor Parquet."),
            _ => null,
        };
    }

    private static Table? ReadGzip(ByteSource source, string fileName, ReadContext context, int layer)
    {
        context.Report = context.Report with { Compression = context.Report.Compression ?? "gzip" };
        using var inflated = GzipInput.Inflate(source);
        var innerName = FileNames.Extension(fileName) is "gz" or "gzip"
            ? Path.ChangeExtension(fileName, null)
            : fileName;
        return Read(new ByteSource(inflated, context), innerName, context, layer + 1);
    }

    private static Table? ReadZip(CorruptFileGuardStream bytes, ReadContext context, int layer)
    {
        var outer = context.Report;
        context.Report = outer with { Compression = outer.Compression ?? "zip" };
        using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
        var files = archive.Entries.Where(entry => !IsSystemEntry(entry)).ToList();
        if (files.Exists(entry => entry.FullName is "[Content_Types].xml" or "mimetype" or "content.xml"))
        {
            context.Report = outer;
            return ReadDocument(bytes, files, context);
        }

        // An archive often also contains a README or a licence.
        files = files.Count > 1 ? files.FindAll(entry => FileNames.HasTableExtension(entry.Name)) : files;
        if (files.Count > 1)
        {
            throw TableException.InvalidData(
                $"The zip file holds {files.Count} tables, such as '{ReadLog.Shorten(files[0].Name)}' and "
                + $"'{ReadLog.Shorten(files[1].Name)}'. Upload them one by one.");
        }

        if (files is not [var file])
        {
            return null;
        }

        if (file.IsEncrypted)
        {
            throw TableException.InvalidData("The zip file needs a password. Upload it without one.");
        }

        context.Options.CheckBytes(file.Length);
        ZipChecksum.Verify(file, context.CancellationToken);
        using var inflated = file.Open();
        return Read(new ByteSource(inflated, context), file.Name, context, layer + 1);
    }

    /// <summary>Office documents are zip files too, and only some are workbooks.</summary>
    private static Table? ReadDocument(CorruptFileGuardStream bytes, List<ZipArchiveEntry> parts, ReadContext context)
    {
        // A workbook's main part is usually in xl/, but need not be.
        var main = parts.Find(part => part.FullName == "content.xml" || part.FullName.Split('/', '\\')[^1]
            .ToLowerInvariant() is "workbook.xml" or "workbook2.xml" or "workbook.bin");
        if (main is null)
        {
            return null;
        }

        // .NET never decompresses a part beyond its declared length, so the sum can be trusted.
        context.Options.CheckBytes(parts.Sum(part => Math.Clamp(part.Length, 0, context.Options.MaxBytes + 1)));
        parts.ForEach(part => ZipChecksum.Verify(part, context.CancellationToken));
        if (main.FullName == "content.xml")
        {
            return OdsWorkbookReader.Read(main, context);
        }

        var format = FileNames.Extension(main.FullName) == "bin" ? "xlsb" : "xlsx";
        var table = Workbook.Read(bytes, format, context, SuperscriptStrings.Read(parts, context.CancellationToken));
        UncalculatedFormulaDetector.WarnIfUncalculated(parts, context);
        return table;
    }

    private static bool IsSystemEntry(ZipArchiveEntry entry) =>
        entry.Name is "" or "Thumbs.db" or ['.', ..]
            || entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);
}
