using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Plotwire.Data;

/// <summary>Reads the sheets of an xlsx, xlsb or xls workbook.</summary>
internal static partial class Workbook
{
    // ExcelDataReader looks its code pages up by number, even for xlsx.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Reads an xls file. Word and mail files use the same container, and return null.</summary>
    public static Table? ReadBinary(CorruptFileGuardStream bytes, string fileName, ReadContext context)
    {
        var all = bytes.Bytes.AsSpan();
        var isWorkbook = FileNames.HasTableExtension(fileName) || all[0] != 0xD0
            || all.IndexOf(Encoding.Unicode.GetBytes("Workbook\0")) >= 0;
        return isWorkbook ? Read(bytes, "xls", context, replacedTexts: []) : null;
    }

    public static Table Read(
        CorruptFileGuardStream bytes, string format, ReadContext context, Dictionary<string, string> replacedTexts)
    {
        context.Report = context.Report with { Format = format };
        bytes.Position = 0;
        try
        {
            var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
            configuration.FallbackEncoding = context.Options.Encoding ?? configuration.FallbackEncoding;
            using var reader = ExcelReaderFactory.CreateReader(bytes, configuration);
            return SheetChoice.Read(() => Sheets(reader, () => ReadSheet(reader, context, replacedTexts)), context);
        }
        catch (InvalidPasswordException)
        {
            throw TableException.InvalidData("The workbook needs a password. Save it without one.");
        }
    }

    private static IEnumerable<WorkbookSheet> Sheets(IExcelDataReader reader, Func<CellGrid> readCurrent)
    {
        reader.Reset();
        while (reader.Name is { } name)
        {
            yield return new(name, reader.VisibleState is "hidden" or "veryhidden", readCurrent);
            if (!reader.NextResult())
            {
                yield break;
            }
        }
    }

    private static CellGrid ReadSheet(
        IExcelDataReader reader, ReadContext context, Dictionary<string, string> replacedTexts)
    {
        var grid = new CellGrid(context.Options);
        var merged = new MergedCells();
        var merges = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => range.FromRow + 1);
        for (var line = 1; reader.Read(); line++)
        {
            context.CancellationToken.ThrowIfCancellationRequested();

            // Formatting alone can stretch a sheet to billions of empty cells.
            context.Options.CheckCells((long)line * reader.FieldCount / 10);
            for (var index = 0; index < reader.FieldCount; index++)
            {
                if (reader.GetValue(index) is { } value and not "")
                {
                    context.CountText((value as string)?.Length ?? 0);
                    value = value is string text ? replacedTexts.GetValueOrDefault(text, text) : value;
                    Set(grid.Column(index), grid.RowCount, value, reader.GetNumberFormatString(index));
                }
            }

            foreach (var range in merges[line].Where(range => range.FromColumn < grid.Columns.Count))
            {
                merged.Add(grid, range.FromColumn, range.ToRow + 1);
            }

            merged.Fill(grid, line);
            grid.EndRowUnlessEmpty(line);
        }

        return grid;
    }

    private static void Set(CellColumn column, int row, object value, string? format)
    {
        switch (value)
        {
            case double or int:
                var number = Convert.ToDouble(value, CultureInfo.InvariantCulture);

                // A sheet uses a format of zeros to show the leading zeros of a code.
                if (format is ['0', '0', '0', ..] && !format.AsSpan().ContainsAnyExcept('0'))
                {
                    column.Set(row, number.ToString(format, CultureInfo.InvariantCulture));
                }
                else
                {
                    column[row] = Cell.Of(number);
                    column.FormatUnits.Add(CurrencyOf(format));
                }

                break;
            case DateTime { Year: < 1900 } or DateTime { Year: 1904, DayOfYear: 1 }:
                // A time of day alone is a time on the workbook's day zero.
                column.Set(row, ((DateTime)value).ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture));
                column.FormatUnits.Add(ShowsDuration(format) ? ColumnUnit.Duration : null);
                break;
            case DateTime time:
                column[row] = Cell.Of(time, time.TimeOfDay == TimeSpan.Zero ? IsoLayout.Date : IsoLayout.Spaced);
                break;
            case TimeSpan span:
                column.Set(row, DurationText.Format(span));
                column.FormatUnits.Add(ShowsDuration(format) ? ColumnUnit.Duration : null);
                break;
            case bool truth:
                column.Set(row, truth ? "TRUE" : "FALSE");
                break;
            default:
                column.Set(row, Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    /// <summary>The currency that a format such as <c>"$"#,##0.00</c> or <c>0 [$€-407]</c> shows.</summary>
    private static ColumnUnit? CurrencyOf(string? format)
    {
        if (format is null or "General" || Currency().Match(format) is not { Success: true } found)
        {
            return null;
        }

        var sign = found.Groups["sign"].Value;
        return format.AsSpan(0, found.Index).ContainsAny('0', '#')
            ? new ColumnUnit(Suffix: $" {sign}")
            : ColumnUnit.OfCurrency(sign);
    }

    /// <summary>Whether a time format counts hours past 24, like <c>[h]:mm</c>, or shows no hours.</summary>
    private static bool ShowsDuration(string? format) => format is not null
        && (format.Contains("[h", StringComparison.OrdinalIgnoreCase) || !format.AsSpan().ContainsAny('h', 'H'));

    [GeneratedRegex(@"\[\$(?<sign>[^-\]]+)|(?<!\[)(?<sign>\p{Sc})")]
    private static partial Regex Currency();
}
