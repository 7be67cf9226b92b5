namespace Plotwire.Cli.Files;

/// <summary>Files named on the command line, where - is standard input or output.</summary>
internal static class FileArguments
{
    public const string Standard = "-";

    public static Stream Open(string path) => path switch
    {
        Standard => Console.OpenStandardInput(),
        _ when Directory.Exists(path) => throw new CommandException($"{path} is a folder, not a file."),
        _ when !File.Exists(path) => throw new CommandException($"There is no file {path}."),

        // A spreadsheet may have the file open.
        _ => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite),
    };

    /// <summary>Opens a seekable stream. Input from a pipe is first copied to a temporary file.</summary>
    public static async Task<Stream> OpenSeekableAsync(string path)
    {
        var source = Open(path);
        if (source.CanSeek)
        {
            return source;
        }

        await using (source)
        {
            var copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

            // The open stream stays readable, and no file is left even after a crash.
            File.Delete(copy.Name);
            await source.CopyToAsync(copy);
            copy.Position = 0;
            return copy;
        }
    }

    public static string ReadText(string path)
    {
        using var reader = new StreamReader(Open(path));
        return reader.ReadToEnd();
    }

    public static Stream Create(string path)
    {
        if (path == Standard)
        {
            return Console.OpenStandardOutput();
        }

        if (path.Length == 0)
        {
            throw new UsageException("The output needs a name.");
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            return File.Create(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(fault switch
            {
                _ when Directory.Exists(path) => $"{path} is a folder. Name a file to write.",
                UnauthorizedAccessException => $"You have no permission to write {path}.",
                _ => $"{path} cannot be written. Check its folder, and that no other program has it open.",
            });
        }
    }
}
