namespace Plotwire.Charts;

/// <summary>A named set of finite values, for charts of how values are distributed.</summary>
internal sealed record DistributionSample(string Name, double[] Values)
{
    /// <summary>The finite values of a column in some rows.</summary>
    public static DistributionSample Of(string name, RowSelection rows, NumberColumn column) =>
        new(PlainText.Label(name), Array.FindAll(rows.Numbers(column).ToArray(), double.IsFinite));

    /// <summary>Warns of missing values, and throws if all the values are missing.</summary>
    public static void Check(ChartRequest request, List<NumberColumn> columns)
    {
        var any = false;
        foreach (var column in columns)
        {
            var values = request.Rows.Numbers(column);
            request.Rows.WarnOfMissing(column.Name, values, "left out", request.Warnings);
            any |= !Extent.Of(values.Span).IsEmpty;
        }

        if (!any)
        {
            throw SeriesColumns.NoValues(columns[0]);
        }
    }
}
