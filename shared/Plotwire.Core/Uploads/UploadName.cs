using System.Text;

namespace Plotwire.Core.Uploads;

/// <summary>A file in a workspace, and its place in the uploads bucket.</summary>
internal sealed record UploadName(string Workspace, string File)
{
    public const string Rule = "at most 800 bytes, with no control character, backslash, or empty, '.' or '..' part";

    private const string Folder = "workspaces";

    private static readonly string[] CompressionExtensions = [".gz", ".gzip", ".zip"];

    private static readonly string[] Formats =
    [
        ".csv", ".tsv", ".tab", ".psv", ".txt", ".dat", ".json", ".jsonl", ".ndjson",
        ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet",
    ];

    public string ObjectName => $"{Folder}/{Workspace}/{File}";

    /// <summary>The file name without known extensions. For example, BRK.B.csv.gz gives BRK.B.</summary>
    public string Dataset => WithoutExtension(WithoutExtension(File, CompressionExtensions), Formats);

    /// <summary>An object that is not under workspaces/NAME/ belongs to the default workspace.</summary>
    public static UploadName OfObject(string objectName) =>
        objectName.Split('/', 3) is [Folder, var workspace, { Length: > 0 } file] && Workspaces.IsValid(workspace)
            ? new UploadName(workspace, file)
            : new UploadName(Workspaces.Default, objectName);

    public static bool IsValid(string file) =>
        Encoding.UTF8.GetByteCount(file) <= 800
        && !file.Any(letter => char.IsControl(letter) || letter == '\\')
        && !file.Split('/').Any(part => part is "" or "." or "..");

    private static string WithoutExtension(string name, string[] endings) =>
        endings.FirstOrDefault(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)) is { } found
        && name.Length > found.Length
            ? name[..^found.Length]
            : name;
}
