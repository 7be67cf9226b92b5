namespace Plotwire.Data;

/// <summary>Reads text as JSON, as a marked-up table or as delimited rows, or else counts it.</summary>
internal static class TextFile
{
    public static Table? Read(DecodedText text, string fileName, ReadContext context)
    {
        var promisesTable = FileNames.PromisesTable(fileName);
        if (promisesTable && text.IsAllInSample && CellColumn.Trim(text.Sample).IsEmpty)
        {
            throw TableException.NoUsableRows("The file is empty.");
        }

        var grid = JsonFile.Recognises(text.Sample, fileName) ? JsonFile.Read(text, fileName, context)
            : MarkupTable.IsMarkup(text.Sample) ? (promisesTable ? MarkupTable.Read(text, context) : null)
            : CsvDialectDetector.Find(text.Sample, text.IsAllInSample, promisesTable, context.Options) is { } dialect
                ? DelimitedFile.Read(text, dialect, context)
            : null;
        if (grid is null)
        {
            context.Report = context.Report with { Kind = FileKind.Text, Format = "text", Text = text.CountAll() };
            if (promisesTable)
            {
                context.Log.Warn(
                    "No table was found in the file. If it has one, set separator, or json_path for JSON.");
            }
        }

        text.ReportEncoding();
        return grid is null ? null : TableBuilder.FromFile(grid, context);
    }
}
