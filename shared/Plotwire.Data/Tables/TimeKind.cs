namespace Plotwire.Data;

/// <summary>The precision and the zone information that a source gave for its times.</summary>
public enum TimeKind
{
    /// <summary>Calendar dates, with no time of day.</summary>
    Date,

    /// <summary>Times on a wall clock whose zone is not known.</summary>
    Local,

    /// <summary>Instants in UTC: epochs, or times that end in <c>Z</c>.</summary>
    Utc,

    /// <summary>Times on a wall clock, each with its offset from UTC.</summary>
    Offset,
}
