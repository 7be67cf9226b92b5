namespace Plotwire.Charts;

/// <summary>A job or its data cannot be drawn. Trying again will not help.</summary>
public sealed class ChartException : Exception
{
    private ChartException(string code, string field, string message)
        : base(PlainText.Clean(message, 600))
    {
        Code = code;
        Field = field;
    }

    /// <summary>
    /// One of <c>invalid_job</c>, <c>unknown_chart_type</c>, <c>column_not_found</c>, <c>empty_range</c>,
    /// <c>invalid_data</c> and <c>limit_exceeded</c>.
    /// </summary>
    public string Code { get; }

    /// <summary>The job field to fix, such as <c>width</c> or <c>annotations[2].y</c>.</summary>
    public string Field { get; }

    internal static ChartException InvalidJob(string field, string message) => new("invalid_job", field, message);

    internal static ChartException UnknownType(string field, string message) =>
        new("unknown_chart_type", field, message);

    internal static ChartException ColumnNotFound(string field, string message) =>
        new("column_not_found", field, message);

    internal static ChartException EmptyRange(string field, string message) => new("empty_range", field, message);

    internal static ChartException InvalidData(string field, string message) => new("invalid_data", field, message);

    internal static ChartException Limit(string field, string asked, long limit, string unit) =>
        new("limit_exceeded", field, $"'{field}' asks for {asked}; the limit is {NumberWriter.Count(limit)} {unit}.");
}
