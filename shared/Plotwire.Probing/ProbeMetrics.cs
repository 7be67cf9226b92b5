using System.Globalization;
using System.Text;

namespace Plotwire.Probing;

/// <summary>The gauges of one probe, under blackbox_exporter's names without the <c>probe_</c> prefix.</summary>
internal sealed class ProbeMetrics
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private readonly Dictionary<(string Name, string Labels), double> _gauges = [];

    public void Set(string name, double value) => _gauges[(name, "")] = value;

    public void Zero(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            Set(name, 0);
        }
    }

    /// <summary>Sets an info gauge: its value is 1, and its labels carry the data.</summary>
    public void Info(string name, params IEnumerable<(string Name, string Value)> labels)
    {
        Remove(name);
        var pairs = labels.OrderBy(label => label.Name, StringComparer.Ordinal)
            .Select(label => $"{label.Name}=\"{Escape(label.Value)}\"");
        _gauges[(name, $"{{{string.Join(',', pairs)}}}")] = 1;
    }

    /// <summary>Removes the gauges whose names start with one of these prefixes.</summary>
    public void Remove(params string[] prefixes)
    {
        bool IsMeant(string name) => prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));

        _gauges.Keys.Where(key => IsMeant(key.Name)).ToList().ForEach(key => _gauges.Remove(key));
    }

    /// <summary>Adds to the time that a prober has spent in each of these phases.</summary>
    public void AddDuration(string prober, TimeSpan time, params ReadOnlySpan<string> phases)
    {
        foreach (var phase in phases)
        {
            var key = ($"{prober}_duration_seconds", $"{{phase=\"{phase}\"}}");
            _gauges[key] = _gauges.GetValueOrDefault(key) + time.TotalSeconds;
        }
    }

    /// <summary>Prometheus's text format.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        var families = _gauges.GroupBy(gauge => gauge.Key.Name).OrderBy(family => family.Key, StringComparer.Ordinal);
        foreach (var family in families)
        {
            text.Append(CultureInfo.InvariantCulture, $"# TYPE probe_{family.Key} gauge\n");
            foreach (var ((name, labels), value) in family)
            {
                text.Append(CultureInfo.InvariantCulture, $"probe_{name}{labels} {value}\n");
            }
        }

        return text.ToString();
    }

    private static string Escape(string value) => value
        .Replace("\\", @"\\", StringComparison.Ordinal)
        .Replace("\"", "\\\"", StringComparison.Ordinal)
        .Replace("\n", @"\n", StringComparison.Ordinal);
}
