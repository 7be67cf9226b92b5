using Plotwire.Data;

namespace Plotwire.Datasets;

/// <summary>Adapts the service's limits and errors to the file readers.</summary>
internal static class ReadLimits
{
    public static ReadOptions ForReading(this Limits limits) => new()
    {
        MaxBytes = limits.UploadBytes.Value,
        MaxRows = (int)limits.Rows.Value,
        MaxColumns = (int)limits.Columns.Value,
        MaxCells = limits.Cells.Value,
    };

    /// <exception cref="TableException">The merged dataset would exceed the limits of one upload.</exception>
    public static void CheckMerged(this Limits limits, long rows, long columns) =>
        Check(limits, rows, columns, limits.Cells, "Merged, the dataset");

    /// <exception cref="TableException">The live dataset would exceed a limit.</exception>
    public static void CheckLive(this Limits limits, long rows, long columns) =>
        Check(limits, rows, columns, limits.LiveCells, "The live dataset");

    /// <summary>The same error, with its field nested under <paramref name="parent"/>.</summary>
    public static JobException Under(this TableException fault, string parent) =>
        new(fault.Code, $"{parent}: {fault.Message}", fault.Field is null ? parent : $"{parent}.{fault.Field}");

    private static void Check(Limits limits, long rows, long columns, Limit cells, string subject)
    {
        (string What, long Count, Limit Limit)[] sizes =
        [
            ("rows", rows, limits.Rows),
            ("columns", columns, limits.Columns),
            ("cells", rows * columns, cells),
        ];
        if (Array.Find(sizes, size => size.Count > size.Limit.Value) is ({ } what, _, var limit))
        {
            throw new TableException(
                ErrorCodes.LimitExceeded, $"{subject} would have more {what} than the limit of {limit}.");
        }
    }
}
