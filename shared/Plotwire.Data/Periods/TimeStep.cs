namespace Plotwire.Data;

/// <summary>The length of a period, shortest first.</summary>
internal enum TimeStep
{
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Quarter,
    HalfYear,
    Year,
}
