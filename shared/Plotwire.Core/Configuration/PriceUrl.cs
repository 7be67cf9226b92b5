using System.Globalization;
using Plotwire.Core.Egress;

namespace Plotwire.Core.Configuration;

/// <summary>The price source's URL template, with {symbol}, {start} and {end}.</summary>
internal sealed class PriceUrl
{
    private readonly string _template;

    private PriceUrl(string template) => _template = template;

    /// <summary>The host, which only the operator can choose.</summary>
    public string Host => new Uri(Fill("_", default, default)).IdnHost;

    /// <exception cref="FormatException">
    /// The template is unusable. It may hold a key, so the message omits it.
    /// </exception>
    public static PriceUrl Parse(string template)
    {
        var url = new PriceUrl(template);
        string? OriginFor(string symbol) => WebUrl.Parse(url.Fill(symbol, default, default))?.Authority;

        return OriginFor("a") is { } origin && origin == OriginFor("b")
            ? url
            : throw new FormatException("It must be an http or https URL, with {symbol} only after the host.");
    }

    public Uri For(string symbol, DateOnly start, DateOnly end) => new(Fill(symbol, start, end));

    private string Fill(string symbol, DateOnly start, DateOnly end) => _template
        .Replace("{start}", start.ToString("O", CultureInfo.InvariantCulture), StringComparison.Ordinal)
        .Replace("{end}", end.ToString("O", CultureInfo.InvariantCulture), StringComparison.Ordinal)
        .Replace("{symbol}", Uri.EscapeDataString(symbol), StringComparison.Ordinal);
}
