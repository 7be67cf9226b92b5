namespace Plotwire.Data;

/// <summary>The role of a column in a chart.</summary>
internal enum ColumnRole
{
    /// <summary>Dates or times.</summary>
    Time,

    /// <summary>A year, a month, a weekday or an hour that is not a whole date by itself.</summary>
    DatePart,

    /// <summary>Years, quarters, weeks or fiscal years.</summary>
    Period,

    /// <summary>Numbers that measure or count something.</summary>
    Measure,

    /// <summary>Numbers or codes that only name something: IDs, row numbers, postcodes and coordinates.</summary>
    Identifier,

    /// <summary>Names of items or of groups.</summary>
    Category,

    /// <summary>Descriptions, notes and comments.</summary>
    FreeText,

    /// <summary>The sum of other measures in the same row.</summary>
    Total,
}
