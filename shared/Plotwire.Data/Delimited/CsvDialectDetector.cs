namespace Plotwire.Data;

/// <summary>How a delimited file is written.</summary>
/// <param name="Separator">The character between fields.</param>
/// <param name="Fields">The number of fields in most rows.</param>
/// <param name="IsWrapped">Whether each row is quoted whole, as a spreadsheet saves a row it did not split.</param>
internal sealed record CsvDialect(char Separator, int Fields, bool IsWrapped = false);

/// <summary>Finds the separator that makes the start of a text look most like a table, if any does.</summary>
internal static class CsvDialectDetector
{
    private const int LinesToTry = 300;
    private const int CellsToScore = 1_000;

    public static CsvDialect? Find(string sample, bool isWhole, bool expectsTable, ReadOptions options)
    {
        var lines = Lines(sample, isWhole);
        var given = options.Separator ?? DeclaredSeparator(lines.FirstOrDefault());
        if (given is { } separator)
        {
            return new CsvDialect(separator, Score(lines, separator).Fields);
        }

        // An override for the header or the columns means that the file is a table, as a table extension does.
        expectsTable |= options.HeaderLine is not null || options.Columns.Count > 0;
        var best = Best(lines);
        if (best is null && Best(Unwrap(lines)) is { Separator: not ' ', Agreement: > 0.9 } inner)
        {
            return new CsvDialect(inner.Separator, inner.Fields, IsWrapped: true);
        }

        if (IsOneColumn(lines, best, expectsTable))
        {
            return new CsvDialect(best?.Separator == ',' ? ';' : ',', 1);
        }

        return best is not null && IsTable(best, expectsTable) ? new CsvDialect(best.Separator, best.Fields) : null;
    }

    /// <summary>The separator that a first line such as <c>sep=;</c> declares for Excel.</summary>
    public static char? DeclaredSeparator(ReadOnlySpan<char> line) =>
        line.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var separator, ..] and { Length: < 40 } text
        && !text[5..].ContainsAnyExcept(separator, '"') && !char.IsLetterOrDigit(separator)
            ? separator
            : null;

    private static List<string> Lines(string sample, bool isWhole)
    {
        var lines = sample.Split(['\r', '\n'], LinesToTry + 1, StringSplitOptions.RemoveEmptyEntries).ToList();
        if (lines.Count > LinesToTry || (!isWhole && lines.Count > 1))
        {
            lines.RemoveAt(lines.Count - 1);
        }

        lines.RemoveAll(
            line => string.IsNullOrWhiteSpace(line) || RowShapes.IsDividerLine(line) || line is ['`', '`', ..]);
        var withoutComments = lines.FindAll(line => !line.StartsWith("# ", StringComparison.Ordinal));
        return withoutComments.Count > 1 ? withoutComments : lines;
    }

    private static List<string> Unwrap(List<string> lines) => lines.TrueForAll(line => line is ['"', .., '"'])
        ? lines.ConvertAll(line => line[1..^1].Replace("\"\"", "\""))
        : [];

    private static SeparatorScore? Best(List<string> lines) => "\t;,| "
        .Select(separator => Score(lines, separator))
        .Where(score => score.Fields > 1 && (score.Separator != ' ' || score is { Agreement: > 0.7, Values: >= 0.4 }))
        .MaxBy(score => score.Agreement * (score.Separator == ' ' ? 0.7 : 1) * (1 + score.Values));

    private static SeparatorScore Score(List<string> lines, char separator)
    {
        var records = Split(lines, separator);
        var fields = records.GroupBy(record => record.Length)
            .MaxBy(group => group.Count() * Math.Log(group.Key + 0.1))?.Key ?? 0;
        var usual = records.FindAll(record => record.Length == fields);
        var cells = usual.Skip(usual.Count > 1 ? 1 : 0).SelectMany(record => record)
            .Where(cell => cell.Length > 0).Take(CellsToScore).ToList();

        // Weight rows by field count, so a long preamble does not outweigh a short table. Uneven rows count half.
        var agreeing =
            records.Sum(record => record.Length == fields ? fields : record.Length > 1 ? record.Length / 2.0 : 0);
        return new SeparatorScore(
            separator,
            fields,
            usual.Count,
            Agreement: agreeing / Math.Max(1, records.Sum(record => Math.Max(record.Length, Math.Min(fields, 2)))),
            Values: cells.Count(IsValue) / Math.Max(1.0, cells.Count),
            Words: cells.Sum(cell => cell.Count(' ') + 1) / Math.Max(1.0, cells.Count),
            HasHeader: usual.Count > 0 && usual[0].All(IsName),
            IsSpaced: separator is ',' or ';' && lines.TrueForAll(line => line.Contains($"{separator} ")));
    }

    private static List<string[]> Split(List<string> lines, char separator)
    {
        var splitter = new FieldSplitter(separator);
        var records = new List<string[]>();
        for (var at = 0; at < lines.Count; at++)
        {
            if (!splitter.Split(lines[at])
                && lines.FindIndex(at + 1, line => splitter.ClosingQuote(line) >= 0) is > 0 and var last)
            {
                splitter.Split(string.Join('\n', lines[at..(last + 1)]));
                at = last;
            }

            records.Add([.. Enumerable.Range(0, splitter.Count).Select(index => splitter[index].Trim().ToString())]);
        }

        return records;
    }

    /// <summary>Detects one column of values such as <c>1,5</c>, or short labels in a table file.</summary>
    private static bool IsOneColumn(List<string> lines, SeparatorScore? best, bool expectsTable)
    {
        var values = lines.Count(line => IsValue(line.Trim().Trim('"')) || MissingMarkers.IsMissingValue(line));
        if (values >= lines.Count * 0.8 - 1 && values > (expectsTable ? 0 : 2))
        {
            return best is null || !lines[0].Contains(best.Separator) || (best.Separator == ' ' && !best.HasHeader)
                || lines.Count(line => line.Contains(best.Separator)) < lines.Count * 0.9;
        }

        return expectsTable && best is null or { Rows: 1 } && (best is null || lines.Count > 3)
            && lines.Count > 0 && lines[0].Count(' ') < 3 && lines.Average(line => line.Count(' ')) < 2;
    }

    /// <summary>Prose and logs have commas too, so the test is stricter without a table extension.</summary>
    private static bool IsTable(SeparatorScore score, bool expectsTable) => expectsTable
        ? score.Values > 0 || score.HasHeader || score is { Agreement: > 0.9, Rows: > 2 }
        : score is { Rows: > 1, Agreement: > 0.8 } and (
        { Values: > 0.7 }
            or { HasHeader: true, Values: > 0.15 }
            or { HasHeader: true, Agreement: 1, Rows: > 2, Words: < 2, IsSpaced: false }
            or { HasHeader: true, Agreement: 1, Separator: '\t' });

    private static bool IsValue(string cell) =>
        ParsedNumberText.TryParse(cell, out _) || TimeScanner.TryParse(cell, out _);

    private static bool IsName(string cell) => !IsValue(cell) && cell.Count(' ') < (cell.EndsWith('.') ? 1 : 5);

    /// <summary>How well one separator fits. Agreement and Values are fractions; Words is per cell.</summary>
    private sealed record SeparatorScore(
        char Separator,
        int Fields,
        int Rows,
        double Agreement,
        double Values,
        double Words,
        bool HasHeader,
        bool IsSpaced);
}
