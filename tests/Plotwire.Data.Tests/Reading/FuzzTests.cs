using System.Text.Json;

namespace Plotwire.Data.Tests;

/// <summary>
/// Damages files at random. <c>PLOTWIRE_FUZZ_ROUNDS</c> makes a longer run of the same seeded sequence.
/// </summary>
public class FuzzTests
{
    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("PLOTWIRE_FUZZ_ROUNDS"), out var rounds) ? rounds : 600;

    private static readonly string[] Pieces =
    [
        "\"", "\"\"", ",", ";", "\t", "|", " ", "\n", "\r\n", "\n\n", "\0", "#", "=", "{", "}", "[", "]", ":", "null",
        "-", "\\",
        "0", "1", "12", "1.234", "1,5", "1e999", "1e-30", "99999999999999999999", "9223372036854775807",
        "-9223372036854775808",
        "$", "%", "M", "(", ")", "é", "日付", "😀", "2024-01-02", "0001-01-01", "9999-12-31", "01/02/03", "Mar", "Mar-24",
        "T",
        "24:00", "09:30", "093000", "+14:00", "-12:00", "Z", "PM", "年", "1711143000", "45372", "20240102", "Date",
        "Time",
        "Open", "High", "Low", "Close", "Volume", "Total", "sep=", "<table>", "<tr>", "<td>", "</table>", "\"a\":",
        "NaN",
    ];

    [Fact]
    public async Task Damaged_files_give_a_valid_table_or_a_TableException()
    {
        var files = Directory.GetFiles(Files.PathOf(""), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is not (".md" or ".py" or ".sql") && !path.Contains(".expected."))
            .Order(StringComparer.Ordinal)
            .Select(path => (Name: Path.GetFileName(path), Bytes: File.ReadAllBytes(path)))
            .ToList();
        var random = new Random(1);
        for (var round = 0; round < Rounds; round++)
        {
            var (name, bytes) = files[random.Next(files.Count)];
            await AssertValidOrRejectedAsync(
                Damage(bytes, random, keepsLength: !name.EndsWith("csv", StringComparison.Ordinal) && round % 2 == 0),
                name);
        }
    }

    [Fact]
    public async Task Tables_of_awkward_cells_give_a_valid_table_or_a_TableException()
    {
        var random = new Random(2);
        for (var round = 0; round < Rounds; round++)
        {
            var usual = Enumerable.Range(0, random.Next(1, 7)).Select(_ => Cell(random)).ToList();
            var rows = Enumerable.Range(0, random.Next(1, 8))
                .Select(row => usual.ConvertAll(cell => row == 0 || random.Next(4) == 0 ? Cell(random) : cell))
                .ToList();
            var separator = random.GetItems([",", ";", "\t"], 1)[0];

            await AssertValidOrRejectedAsync(
                Files.Encode(string.Join('\n', rows.Select(row => string.Join(separator, row)))), "data.csv");
            await AssertValidOrRejectedAsync(JsonSerializer.SerializeToUtf8Bytes(Value(random, depth: 0)), "data.json");
        }
    }

    private static string Cell(Random random) =>
        string.Concat(random.GetItems(Pieces, random.Next(4) == 0 ? random.Next(4) : 1));

    private static object? Value(Random random, int depth) => random.Next(depth == 0 ? 2 : depth > 2 ? 3 : 5) switch
    {
        0 when depth < 3 => Enumerable.Range(0, random.Next(4)).Select(_ => Value(random, depth + 1)).ToList(),
        1 when depth < 3 =>
            random.GetItems(["0", "1", "index", "name", "time", "close", "2024-01-02", ""], random.Next(4))
            .Distinct().ToDictionary(name => name, _ => Value(random, depth + 1)),
        0 or 3 => Cell(random),
        1 or 4 => random.Next(100) / 4.0,
        _ => null,
    };

    private static byte[] Damage(byte[] original, Random random, bool keepsLength)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 6); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Count, 120) : bytes.Count);
            switch (keepsLength ? 0 : random.Next(4))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(
                        at, random.Next(Math.Min(bytes.Count - at, random.Next(2) == 0 ? 20 : 5_000) + 1));
                    break;
                default:
                    bytes.InsertRange(at, Files.Encode(Cell(random)));
                    break;
            }
        }

        return [.. bytes];
    }

    private static async Task AssertValidOrRejectedAsync(byte[] bytes, string name)
    {
        try
        {
            var (table, report) = await Files.ReadAsync(bytes, name).WaitAsync(TimeSpan.FromSeconds(30));
            if (table is not null)
            {
                Assert.True(table.RowCount > 0 && table.RowCount == report.Rows);
                Assert.Equal(table.Columns.Count, table.Columns.DistinctBy(column => column.Name).Count());
                Assert.NotEmpty(await table.CleanAsync());
            }
        }
        catch (Exception error) when (error is not TableException refusal || IsOurBug(refusal.InnerException))
        {
            Assert.Fail($"{error.InnerException ?? error}\n{name}: {Convert.ToBase64String(bytes)}");
        }
        catch (TableException refusal)
        {
            Assert.NotEmpty(refusal.Message);
        }
    }

    /// <summary>The reader wraps any exception in a TableException, which must not hide a bug of ours.</summary>
    private static bool IsOurBug(Exception? cause) =>
        cause?.StackTrace?.Split('\n')
            .FirstOrDefault(frame => frame.Contains(" at ") && !frame.Contains(" at System.")) is { } first
        && first.Contains("Plotwire.") && cause is not (JsonException or InvalidDataException or IOException);
}
