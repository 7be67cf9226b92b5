using System.Text.Json.Serialization;

namespace Plotwire.Monitoring.Series;

/// <summary>A metric's value, or a probe's result with its response time in milliseconds.</summary>
[JsonConverter(typeof(SeriesPointConverter))]
internal sealed record SeriesPoint(DateTimeOffset Time, double Value)
{
    public const int MaxKindLength = 100;
    public const int MaxDetailLength = 200;

    public bool Failed { get; init; }

    /// <summary>The HTTP status of the probe's response.</summary>
    public int? Status { get; init; }

    /// <summary>What sort of event it is, such as an exception's class.</summary>
    public string? Kind { get; init; }

    /// <summary>An event's message, or why a probe failed. The store truncates it to the limit.</summary>
    public string? Detail { get; init; }
}
