using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>Converts cells to numbers, using one decimal mark for the whole column.</summary>
internal static class NumberTyping
{
    public static TypedColumn Read(RawColumn column, PriceRole? role, FileConventions conventions, ReadLog log)
    {
        var statistics = column.Statistics;
        var mark = ChooseMark(column, role, conventions, log);
        var suffixes = new SuffixMeaning(role is not null || statistics.HasScaleSuffixes, CrIsCredit(column, log));
        var values = Convert(column, mark, suffixes);
        if (role is null && statistics is { HasScaleSuffixes: true, HasFractions: false, Units.Currencies.Count: 0 })
        {
            log.Warn($"Letters such as K, M and B in column '{column.Name}' were read as thousands, millions and "
                + "billions; set text_columns if they are units or part of a name.");
        }

        if (statistics.Footnoted > 0)
        {
            log.Warn($"Dropped a mark such as *, p or < from {ReadLog.Count(statistics.Footnoted, "number")} in column "
                + $"'{column.Name}'; set text_columns to keep it.");
        }

        var unit = statistics.Units.Shared(column.Name, values, suffixes, log) ?? column.FormatUnit;
        return new TypedColumn(
            new NumberColumn(column.Name, values) { Unit = unit }, Describe(statistics, mark), [column]);
    }

    [MethodImpl(HotPath.Loop)]
    private static double[] Convert(RawColumn column, DecimalMark mark, SuffixMeaning suffixes)
    {
        var own = mark == DecimalMark.Point ? CellForm.PointDecimal : CellForm.CommaDecimal;
        var values = GC.AllocateUninitializedArray<double>(column.Length);
        for (var row = 0; row < values.Length;)
        {
            foreach (var cell in column.From(row))
            {
                values[row] = cell.Form == own || cell.Form is CellForm.Integer or CellForm.Double
                    ? cell.Number
                    : ConvertOther(column, row, mark, suffixes);
                row++;
            }
        }

        return values;
    }

    private static double ConvertOther(RawColumn column, int row, DecimalMark mark, SuffixMeaning suffixes)
    {
        var cell = column[row];
        var value = cell.IsNumber ? (cell.MayBeGrouped ? cell.Bits : double.NaN)
            : ParsedNumberText.TryParse(column.TextOf(cell), out var number, suffixes) ? number.With(mark)
            : ParsedNumberText.TryParse(FootnoteMarks.WithoutMarks(column.TextOf(cell)), out number) ? number.With(mark)
            : double.NaN;
        if (double.IsNaN(value))
        {
            column.Reject(row, mark == DecimalMark.Point ? "is not a number" : "is not a number with a decimal comma");
        }

        return value;
    }

    private static bool CrIsCredit(RawColumn column, ReadLog log)
    {
        var isLedger = column.Statistics.HasCreditOrDebit
            || column.Words.Words.Any(word => word is "balance" or "bal" or "amount" or "credit" or "deposit");
        if (column.Statistics is { HasCr: true, HasCreditOrDebit: false })
        {
            var meaning = isLedger ? "a credit, and not as a crore" : "a crore, and not as a credit";
            log.Warn($"'Cr' in column '{column.Name}' was read as {meaning}; set text_columns if that is wrong.");
        }

        return isLedger;
    }

    private static DecimalMark ChooseMark(RawColumn column, PriceRole? role, FileConventions conventions, ReadLog log)
    {
        var statistics = column.Statistics;
        if (statistics.PointVotes != statistics.CommaVotes)
        {
            // One unusual cell must not override the decimal mark of the rest of the file.
            var (own, votes, against) = statistics.PointVotes > statistics.CommaVotes
                ? (DecimalMark.Point, statistics.PointVotes, statistics.AmbiguousCommas)
                : (DecimalMark.Comma, statistics.CommaVotes, statistics.AmbiguousPoints);
            return votes == 1 && against > 1 && conventions.Mark is { } usual ? usual : own;
        }

        if (conventions.Mark is not null || statistics.AmbiguousPoints + statistics.AmbiguousCommas == 0)
        {
            return conventions.Mark ?? DecimalMark.Point;
        }

        // Every mark in the file has exactly three digits after it.
        var seen = statistics.AmbiguousPoints >= statistics.AmbiguousCommas ? DecimalMark.Point : DecimalMark.Comma;
        var isDecimal = (seen, conventions.UsesSemicolons) switch
        {
            _ when statistics.Hundreds > 0 => false,
            (DecimalMark.Point, false) => true,
            (DecimalMark.Point, true) => role is not (null or PriceRole.Volume),
            _ => conventions.UsesSemicolons && role != PriceRole.Volume,
        };
        var mark = isDecimal ? seen : Other(seen);
        if (seen == DecimalMark.Comma || conventions.UsesSemicolons || !isDecimal)
        {
            conventions.Mark = mark;
            var example = seen == DecimalMark.Point ? "1.234" : "1,234";
            var meaning = isDecimal ? "a little over 1" : "1234";
            log.Warn($"Numbers such as {example}, first in column '{column.Name}', were read as {meaning}; "
                + $"set decimal={Other(mark).ToString().ToLowerInvariant()} if that is wrong.");
        }

        return mark;
    }

    private static DecimalMark Other(DecimalMark mark) =>
        mark == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;

    private static string? Describe(CellStatistics statistics, DecimalMark mark)
    {
        List<string> notes = [.. statistics.Units.Currencies.Take(3), .. statistics.Units.Measures.Take(1)];
        if (statistics.PointVotes + statistics.CommaVotes + statistics.AmbiguousPoints + statistics.AmbiguousCommas > 0)
        {
            notes.Insert(0, mark == DecimalMark.Point ? "decimal point" : "decimal comma");
        }

        if (statistics.HasScaleSuffixes)
        {
            notes.Add("K/M/B");
        }

        return notes.Count == 0 ? null : string.Join(", ", notes);
    }
}
