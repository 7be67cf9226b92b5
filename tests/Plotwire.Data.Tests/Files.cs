using System.Text;

namespace Plotwire.Data.Tests;

/// <summary>Reads files that a test defines, the way that an upload arrives: forward only, in small pieces.</summary>
internal static class Files
{
    static Files() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static string PathOf(string fixture) => Checkout.PathOf($"tests/Plotwire.Data.Tests/Fixtures/{fixture}");

    public static byte[] Fixture(string fixture) => File.ReadAllBytes(PathOf(fixture));

    public static byte[] Encode(string text, string encoding = "utf-8") =>
        Encoding.GetEncoding(encoding).GetBytes(text);

    /// <summary>Options from overrides written as <c>name=value</c>.</summary>
    public static ReadOptions With(params string[] overrides) =>
        new ReadOptions().With(
            overrides.Select(pair => pair.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[1])));

    public static Task<ReadResult> ReadAsync(string text, string name = "data.csv", ReadOptions? options = null) =>
        ReadAsync(Encode(text), name, options);

    public static Task<ReadResult> ReadAsync(byte[] bytes, string name = "data.csv", ReadOptions? options = null) =>
        TableReader.ReadAsync(new NetworkLikeStream(bytes), name, options);

    /// <summary>What <c>inspect --csv</c> prints for a file, without the last line break.</summary>
    public static async Task<string> CleanAsync(string text, string name = "data.csv", ReadOptions? options = null) =>
        await (await ReadAsync(text, name, options)).CleanAsync();

    public static Task<string> CleanAsync(this ReadResult result) => CleanAsync(Assert.IsType<Table>(result.Table));

    public static async Task<string> CleanAsync(this Table table)
    {
        var csv = new NetworkLikeStream();
        await TableCsv.WriteCleanAsync(table, csv);
        return Encoding.UTF8.GetString(csv.Written)[..^1];
    }

    public static async Task<Table> TableAsync(string text) => Assert.IsType<Table>((await ReadAsync(text)).Table);

    /// <summary>A file with a column of these cells, beside one that numbers the rows.</summary>
    public static string Column(string name, string cells) =>
        $"row\t{name}\n" + string.Join('\n', cells.Split('|').Select((cell, row) => $"{row}\t{cell}"));

    /// <summary>The values of a table's last column as in clean CSV, separated by "|".</summary>
    public static async Task<string> LastColumnAsync(this ReadResult result) =>
        string.Join('|', (await CleanAsync(new Table(result.Table!.Columns[^1].Named("x")))).Split('\n')[1..]);
}
