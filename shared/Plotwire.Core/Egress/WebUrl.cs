namespace Plotwire.Core.Egress;

internal static class WebUrl
{
    /// <returns>Null unless the text is a URL with that scheme or its TLS variant, and a valid host.</returns>
    public static Uri? Parse(string? text, string scheme = "http")
    {
        try
        {
            // A malformed international host name parses, and throws only when IdnHost is read.
            return Uri.TryCreate(text, UriKind.Absolute, out var url)
                && (url.Scheme == scheme || url.Scheme == $"{scheme}s")
                && url.IdnHost.Length > 0
                    ? url
                    : null;
        }
        catch (UriFormatException)
        {
            return null;
        }
    }
}
