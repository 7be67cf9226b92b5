namespace Plotwire.Data;

/// <summary>What a file's name suggests.</summary>
internal static class FileNames
{
    public static string Extension(string fileName) => Path.GetExtension(fileName).TrimStart('.').ToLowerInvariant();

    public static bool HasTableExtension(string fileName) =>
        HasJsonExtension(fileName)
            || Extension(fileName) is "csv" or "tsv" or "tab" or "psv" or "parquet"
                or "xls" or "xlsx" or "xlsm" or "xlsb" or "ods";

    public static bool HasJsonExtension(string fileName) => Extension(fileName) is "json" or "jsonl" or "ndjson";
}
