using System.Collections;

namespace Plotwire.Data;

/// <summary>Converts the errors that were found in each column into bad rows.</summary>
internal sealed class BadRowCollector(List<TypedColumn> columns, TableLayout layout, CellGrid grid, ReadLog log)
{
    /// <summary>Logs every row with an error. Returns the rows to drop: errors in a required column.</summary>
    /// <param name="isRequired">Whether a row needs a value in this column.</param>
    /// <param name="dropsShortRow">Whether to drop a row with too few fields, as its values may have shifted.</param>
    public BitArray Report(Func<Column, bool> isRequired, Func<int, bool>? dropsShortRow = null)
    {
        var sources = columns
            .SelectMany(
                column => column.Sources.Select(source => (Source: source, IsRequired: isRequired(column.Column))))
            .Where(column => column.Source.InvalidRows is not null)
            .OrderByDescending(column => column.IsRequired)
            .ToList();
        var (faulty, dropped) = (new BitArray(layout.Rows.Length), new BitArray(layout.Rows.Length));
        foreach (var (source, required) in sources)
        {
            faulty.Or(source.InvalidRows!);
            dropped = required ? dropped.Or(source.InvalidRows!) : dropped;
        }

        foreach (var row in layout.ShortRows)
        {
            faulty[row.Index] = false;
            dropped[row.Index] |= dropsShortRow?.Invoke(row.Index) == true;
            var reason = $"has too few fields; {Outcome(dropped[row.Index], "the rest are missing")}";
            log.Reject(LineOf(row.Index), () => new BadRow(LineOf(row.Index), null, row.Text, reason));
        }

        for (var row = 0; row < faulty.Length && sources.Count > 0; row++)
        {
            if (faulty[row])
            {
                Reject(row, sources.Select(column => column.Source), dropped[row]);
            }
        }

        return dropped;
    }

    /// <summary>Logs a row that is dropped because a value is missing.</summary>
    public void RejectMissing(int row, Column column) =>
        log.Reject(LineOf(row), () => new BadRow(LineOf(row), column.Name, "", "is not a time; the row was left out"));

    private static string Outcome(bool isDropped, string otherwise) => isDropped ? "the row was left out" : otherwise;

    private void Reject(int row, IEnumerable<RawColumn> sources, bool isDropped)
    {
        var (line, outcome) = (LineOf(row), Outcome(isDropped, "the value is missing"));
        var descriptions = sources.SelectMany(source => source.FirstErrors
            .Where(fault => fault.Row == row)
            .Select(fault => new BadRow(line, source.Name, fault.Value, $"{fault.Reason}; {outcome}")));
        log.Reject(line, descriptions.FirstOrDefault);
    }

    private int LineOf(int row) => grid.LineOf(layout.Rows[row]);
}
